package dev.operationsgen.evm.internal.model;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.FunctionConfig;
import dev.operationsgen.evm.internal.input.Contract;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Decides which entry of {@code functions} governs each function of the ABI. */
final class Selection {
  private enum Strength {
    PATTERN,
    NAME,
    SIGNATURE
  }

  private record Choice(FunctionConfig config, Strength strength) {}

  private final Contract contract;
  private final Diagnostics diagnostics;
  private final List<Entry> callable = new ArrayList<>();
  private final IdentityHashMap<Entry, Choice> choices = new IdentityHashMap<>();

  Selection(Contract contract, ContractConfig config, Diagnostics diagnostics) {
    this.contract = contract;
    this.diagnostics = diagnostics;
    for (Entry entry : contract.abi().entries()) {
      if (entry.isCallable()) {
        callable.add(entry);
      }
    }
    for (FunctionConfig function : config.functions()) {
      select(function, config.isPattern());
    }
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
      } else if (choice.strength() == Strength.PATTERN) {
        diagnostics.warning(
            choice.config().location(), subject + " is left out: " + entry.problem().get());
      } else {
        diagnostics.error(
            choice.config().location(), subject + " cannot be generated: " + entry.problem().get());
      }
    }
    return selected;
  }

  private void select(FunctionConfig function, boolean amongManyContracts) {
    String name = function.name();
    Strength strength =
        !new NamePattern(name).isLiteral()
            ? Strength.PATTERN
            : name.contains("(") ? Strength.SIGNATURE : Strength.NAME;
    List<Entry> matches =
        matches(strength == Strength.SIGNATURE ? normalSignature(name) : name, strength);
    if (matches.isEmpty() && strength != Strength.PATTERN) {
      diagnostics.error(
          function.location(),
          "function '" + name + "' is not in the ABI of " + contract.name() + hint(name));
    } else if (matches.isEmpty() && !name.equals("*") && !amongManyContracts) {
      diagnostics.warning(
          function.location(),
          "the pattern '" + name + "' matches no function of " + contract.name());
    } else if (function.alias().isPresent()
        && (matches.size() > 1 || strength == Strength.PATTERN)) {
      diagnostics.error(
          function.location(),
          "'alias' names one function, so '" + name + "' must be one of " + signatures(matches));
      return;
    }
    for (Entry entry : matches) {
      Choice earlier = choices.get(entry);
      if (earlier == null || strength.compareTo(earlier.strength()) > 0) {
        choices.put(entry, new Choice(function, strength));
      } else if (strength == earlier.strength()
          && strength != Strength.PATTERN
          && disagree(function, earlier.config())) {
        diagnostics.error(
            function.location(),
            entry.signature()
                + " is listed on line "
                + earlier.config().location().line()
                + " too, with other settings; keep one");
      }
    }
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
      } else if (strength != Strength.PATTERN && own.equalsIgnoreCase(name)) {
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
