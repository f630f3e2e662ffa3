package dev.operationsgen.java.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Decides which entry of {@code functions} governs each function: the most exact, and of equal
 * patterns the first.
 *
 * @param <F> a function
 * @param <R> an entry
 */
public abstract class Selection<F, R extends Selection.Rule> {
  /** One entry of {@code functions}. */
  public interface Rule {
    Location location();

    String name();

    Optional<String> alias();

    /** Returns its access rule as it is written. */
    String accessWord();

    /** Returns all that it says of a function, for comparing. */
    Object settings();
  }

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
  private record Choice<R>(R rule, int position, Strength strength) {}

  private final String contract;
  private final List<F> functions;
  private final boolean catchAllLast;
  private final Diagnostics diagnostics;
  private final IdentityHashMap<F, Choice<R>> choices = new IdentityHashMap<>();

  protected Selection(
      String contract, List<F> functions, boolean catchAllLast, Diagnostics diagnostics) {
    this.contract = contract;
    this.functions = functions;
    this.catchAllLast = catchAllLast;
    this.diagnostics = diagnostics;
  }

  /** Returns those that a name, a signature or a pattern means. */
  protected abstract List<F> matching(String name, boolean isPattern);

  protected abstract String signatureOf(F function);

  /** Returns why it cannot be generated, if so. */
  protected abstract Optional<String> problemOf(F function);

  /** Says that nothing has a name, and what is near it. */
  protected abstract String lacks(String name);

  protected final List<F> functions() {
    return functions;
  }

  protected final String signatures(List<F> some) {
    return some.stream().map(this::signatureOf).collect(joining(", "));
  }

  /**
   * Returns the selected functions that can be generated, and reports the rest.
   *
   * @param amongManyContracts whether the rules are those of a pattern of contracts
   */
  public final List<Map.Entry<F, R>> supported(List<R> rules, boolean amongManyContracts) {
    List<List<F>> matches = new ArrayList<>();
    for (R rule : rules) {
      matches.add(select(rule, matches.size(), amongManyContracts));
    }
    for (int i = 0; i < matches.size(); i++) {
      warnIfIdle(rules.get(i), i, matches.get(i), amongManyContracts);
    }
    List<Map.Entry<F, R>> selected = new ArrayList<>();
    for (F function : functions) {
      Choice<R> choice = choices.get(function);
      if (choice == null) {
        continue;
      }
      Optional<String> problem = problemOf(function);
      if (problem.isEmpty()) {
        selected.add(Map.entry(function, choice.rule()));
      } else if (choice.strength().isPattern()) {
        diagnostics.warning(
            choice.rule().location(), fullName(function) + " is left out: " + problem.get());
      } else {
        diagnostics.error(
            choice.rule().location(),
            fullName(function) + " cannot be generated: " + problem.get());
      }
    }
    return selected;
  }

  private String fullName(F function) {
    return contract + "." + signatureOf(function);
  }

  /** An entry that loses every function to others may leave a write without the rule it gives. */
  private void warnIfIdle(R rule, int position, List<F> matches, boolean amongManyContracts) {
    F lost = null;
    for (F function : matches) {
      Choice<R> winner = requireNonNull(choices.get(function));
      if (winner.position() == position) {
        return;
      }
      // A catch-all, or a rule for many contracts, may well be left with nothing in one.
      boolean isMeant =
          winner.strength() != strengthOf(rule) && (amongManyContracts || rule.name().equals("*"));
      if (lost == null && !isMeant && disagree(rule, winner.rule())) {
        lost = function;
      }
    }
    if (lost != null) {
      Choice<R> winner = requireNonNull(choices.get(lost));
      R other = winner.rule();
      diagnostics.warning(
          rule.location(),
          "'"
              + rule.name()
              + "' has no effect: '"
              + other.name()
              + "' on line "
              + other.location().line()
              + " wins "
              + fullName(lost)
              + ", with 'access: "
              + other.accessWord()
              + (winner.strength() == strengthOf(rule)
                  ? "'. The first pattern wins, so move this one above it."
                  : "'. The more exact entry wins, so remove one of the two."));
    }
  }

  private Strength strengthOf(R rule) {
    String name = rule.name();
    if (new NamePattern(name).isLiteral()) {
      return name.contains("(") ? Strength.SIGNATURE : Strength.NAME;
    }
    return catchAllLast && name.equals("*") ? Strength.CATCH_ALL : Strength.PATTERN;
  }

  private List<F> select(R rule, int position, boolean amongManyContracts) {
    String name = rule.name();
    Strength strength = strengthOf(rule);
    List<F> matches = matching(name, strength.isPattern());
    if (matches.isEmpty() && !strength.isPattern()) {
      diagnostics.error(rule.location(), lacks(name));
    } else if (matches.isEmpty() && !name.equals("*") && !amongManyContracts) {
      diagnostics.warning(
          rule.location(), "the pattern '" + name + "' matches no function of " + contract);
    } else if (rule.alias().isPresent() && (matches.size() > 1 || strength.isPattern())) {
      diagnostics.error(
          rule.location(),
          "'alias' names one function, so '" + name + "' must be one of " + signatures(matches));
      return List.of();
    }
    for (F function : matches) {
      Choice<R> earlier = choices.get(function);
      if (earlier == null || strength.compareTo(earlier.strength()) > 0) {
        choices.put(function, new Choice<>(rule, position, strength));
      } else if (strength == earlier.strength()
          && !strength.isPattern()
          && disagree(rule, earlier.rule())) {
        diagnostics.error(
            rule.location(),
            signatureOf(function)
                + " is listed on line "
                + earlier.rule().location().line()
                + " too, with other settings; keep one");
        return List.of();
      }
    }
    return matches;
  }

  private static boolean disagree(Rule one, Rule other) {
    return !one.settings().equals(other.settings());
  }
}
