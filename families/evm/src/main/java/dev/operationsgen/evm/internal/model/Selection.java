package dev.operationsgen.evm.internal.model;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.FunctionConfig;
import dev.operationsgen.evm.internal.config.OutputOptions;
import dev.operationsgen.evm.internal.input.Contract;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Decides which entry of {@code functions} governs each function of the ABI. */
final class Selection {
  private enum Strength {
    CATCH_ALL,
    PATTERN,
    NAME,
    SIGNATURE;

    boolean isPattern() {
      return this == CATCH_ALL || this == PATTERN;
    }
  }

  /** The entry at a position of {@code functions}. */
  private record Choice(FunctionConfig config, int position, Strength strength) {}

  private final Contract contract;
  private final Diagnostics diagnostics;
  private final boolean catchAllLast;
  private final List<Entry> callable = new ArrayList<>();
  private final IdentityHashMap<Entry, Choice> choices = new IdentityHashMap<>();

  Selection(
      Contract contract, ContractConfig config, OutputOptions options, Diagnostics diagnostics) {
    this.catchAllLast = options.catchAllLast();
    this.contract = contract;
    this.diagnostics = diagnostics;
    for (Entry entry : contract.abi().entries()) {
      if (entry.isCallable()) {
        callable.add(entry);
      }
    }
    List<List<Entry>> matches = new ArrayList<>();
    for (FunctionConfig function : config.functions()) {
      matches.add(select(function, matches.size(), config.isPattern()));
    }
    for (int i = 0; i < matches.size(); i++) {
      warnIfIdle(config.functions().get(i), i, matches.get(i), config.isPattern());
    }
  }

  /** An entry that loses every function to others may leave a write without the rule it gives. */
  private void warnIfIdle(
      FunctionConfig function, int position, List<Entry> matches, boolean amongManyContracts) {
    Entry lost = null;
    for (Entry entry : matches) {
      Choice winner = requireNonNull(choices.get(entry));
      if (winner.position() == position) {
        return;
      }
      // A catch-all, or a rule for many contracts, may well be left with nothing in one.
      boolean isMeant =
          winner.strength() != strengthOf(function)
              && (amongManyContracts || function.name().equals("*"));
      if (lost == null && !isMeant && disagree(function, winner.config())) {
        lost = entry;
      }
    }
    if (lost != null) {
      Choice winner = requireNonNull(choices.get(lost));
      FunctionConfig other = winner.config();
      diagnostics.warning(
          function.location(),
          "'"
              + function.name()
              + "' has no effect: '"
              + other.name()
              + "' on line "
              + other.location().line()
              + " wins "
              + contract.name()
              + "."
              + lost.shownSignature()
              + ", with 'access: "
              + other.access().spelling()
              + (winner.strength() == strengthOf(function)
                  ? "'. The first pattern wins, so move this one above it."
                  : "'. The more exact entry wins, so remove one of the two."));
    }
  }

  private Strength strengthOf(FunctionConfig function) {
    String name = function.name();
    if (new NamePattern(name).isLiteral()) {
      return name.contains("(") ? Strength.SIGNATURE : Strength.NAME;
    }
    return catchAllLast && name.equals("*") ? Strength.CATCH_ALL : Strength.PATTERN;
  }

  /** Returns the selected entries that can be generated, and reports the rest. */
  List<Map.Entry<Entry, FunctionConfig>> supported() {
    List<Map.Entry<Entry, FunctionConfig>> selected = new ArrayList<>();
    for (Entry entry : callable) {
      Choice choice = choices.get(entry);
      if (choice == null) {
        continue;
      }
      String subject = contract.name() + "." + entry.shownSignature();
      if (entry.problem().isEmpty()) {
        selected.add(Map.entry(entry, choice.config()));
      } else if (choice.strength().isPattern()) {
        diagnostics.warning(
            choice.config().location(), subject + " is left out: " + entry.problem().get());
      } else {
        diagnostics.error(
            choice.config().location(), subject + " cannot be generated: " + entry.problem().get());
      }
    }
    return selected;
  }

  private List<Entry> select(FunctionConfig function, int position, boolean amongManyContracts) {
    String name = function.name();
    Strength strength = strengthOf(function);
    List<Entry> matches =
        matches(strength == Strength.SIGNATURE ? normalSignature(name) : name, strength);
    if (matches.isEmpty() && !strength.isPattern()) {
      diagnostics.error(
          function.location(),
          "function '" + name + "' is not in the ABI of " + contract.name() + hint(name));
    } else if (matches.isEmpty() && !name.equals("*") && !amongManyContracts) {
      diagnostics.warning(
          function.location(),
          "the pattern '" + name + "' matches no function of " + contract.name());
    } else if (function.alias().isPresent() && (matches.size() > 1 || strength.isPattern())) {
      diagnostics.error(
          function.location(),
          "'alias' names one function, so '" + name + "' must be one of " + signatures(matches));
      return List.of();
    }
    for (Entry entry : matches) {
      Choice earlier = choices.get(entry);
      if (earlier == null || strength.compareTo(earlier.strength()) > 0) {
        choices.put(entry, new Choice(function, position, strength));
      } else if (strength == earlier.strength()
          && !strength.isPattern()
          && disagree(function, earlier.config())) {
        diagnostics.error(
            function.location(),
            entry.signature()
                + " is listed on line "
                + earlier.config().location().line()
                + " too, with other settings; keep one");
        return List.of();
      }
    }
    return matches;
  }

  private static boolean disagree(FunctionConfig a, FunctionConfig b) {
    return a.access() != b.access() || !a.role().equals(b.role()) || !a.alias().equals(b.alias());
  }

  private List<Entry> matches(String name, Strength strength) {
    List<Entry> exact = new ArrayList<>();
    List<Entry> loose = new ArrayList<>();
    for (Entry entry : callable) {
      String own =
          name.contains("(")
              ? (entry.isEntryPoint() ? entry.name() + "()" : entry.signature())
              : entry.name();
      if (new NamePattern(name).matches(own)) {
        exact.add(entry);
      } else if (!strength.isPattern() && own.equalsIgnoreCase(name)) {
        loose.add(entry);
      }
    }
    return exact.isEmpty() ? loose : exact;
  }

  private static String normalSignature(String signature) {
    return signature
        .replaceAll("\\s+", "")
        .replaceAll("(?<=[(,])(u?int)(?=[,)\\[])", "$1256")
        .replaceAll("(?<=[(,])tuple\\(", "(");
  }

  private String hint(String name) {
    String bare = name.contains("(") ? name.substring(0, name.indexOf('(')).strip() : name;
    List<Entry> sameName = matches(bare, Strength.NAME);
    return sameName.isEmpty()
        ? Diagnostics.suggestion(bare, callable.stream().map(Entry::name).toList())
        : "; it has " + signatures(sameName);
  }

  private static String signatures(List<Entry> entries) {
    return entries.stream().map(Entry::signature).collect(joining(", "));
  }
}
