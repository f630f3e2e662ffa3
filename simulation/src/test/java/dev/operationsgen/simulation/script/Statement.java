package dev.operationsgen.simulation.script;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A line of a random script, as a user might have written it. Its id outlives edits. */
sealed interface Statement {
  int id();

  default List<Statement> body() {
    return List.of();
  }

  default Statement with(List<Statement> body) {
    return this;
  }

  /** Where an amount comes from. */
  enum Amount {
    FIXED,
    READ,
    REMEMBERED,
    /** From {@code call()}, so it differs each time. */
    LIVE
  }

  enum Way {
    PAY,
    CREDIT,
    GRANT
  }

  /** Who is paid: in a loop either one payee for each item, or the same for all. */
  record Payee(int debt, boolean perItem, boolean corrected) {
    private static final long CORRECTED = 1_000_000;

    long number(int item) {
      return debt(item) + (corrected ? CORRECTED : 0);
    }

    long debt(int item) {
      return debt * 1_000L + (perItem ? item : 0);
    }

    static long debtOf(long number) {
      return number % CORRECTED;
    }
  }

  record Pay(int id, int chain, int coin, Way way, Payee payee, Amount source, long amount)
      implements Statement {}

  record Deploy(int id, int chain, int kind) implements Statement {}

  /** The user's own code, which throws in some runs. */
  record Flake(int id) implements Statement {}

  /** A sequence, which if it is {@code noisy} captures a value that differs in every run. */
  record Seq(int id, int input, int attempts, boolean noisy, List<Statement> body)
      implements Statement {
    @Override
    public Statement with(List<Statement> next) {
      return new Seq(id, input, attempts, noisy, next);
    }
  }

  /** Tries the first of its body, and on a failure pays the same debt by the second, if any. */
  record Try(int id, boolean revertsOnly, List<Statement> body) implements Statement {
    @Override
    public Statement with(List<Statement> next) {
      return new Try(id, revertsOnly, next);
    }
  }

  /** Executes its one step a second time if that fails. */
  record Again(int id, List<Statement> body) implements Statement {
    @Override
    public Statement with(List<Statement> next) {
      return new Again(id, next);
    }
  }

  /** Runs its body on another thread, and waits for it. */
  record Worker(int id, List<Statement> body) implements Statement {
    @Override
    public Statement with(List<Statement> next) {
      return new Worker(id, next);
    }
  }

  /**
   * Gives its payments and sequences to {@code executeAll}, in an order that changes with each run.
   */
  record Together(int id, List<Statement> body) implements Statement {
    @Override
    public Statement with(List<Statement> next) {
      return new Together(id, next);
    }
  }

  /** How a loop's item reaches its body. All but the first make a sequence of each turn. */
  enum Style {
    INLINE,
    INPUT,
    KEY,
    CAPTURED_ADDRESS,
    CAPTURED_INDEX,
    CAPTURED_ARRAY,
    /** It does not: every turn is the same. */
    NOT_AT_ALL
  }

  /** A loop, which if it {@code carriesOn} goes past the turns that fail. */
  record Loop(
      int id,
      Style style,
      int items,
      boolean shuffled,
      int threads,
      boolean carriesOn,
      List<Statement> body)
      implements Statement {
    @Override
    public Statement with(List<Statement> next) {
      return new Loop(id, style, items, shuffled, threads, carriesOn, next);
    }

    /** Returns the number of one of its turns, given that of the turn around it. */
    int item(int outer, int turn) {
      return style == Style.NOT_AT_ALL ? outer : outer * 10 + turn;
    }
  }

  static Stream<Statement> all(List<Statement> script) {
    return script.stream().flatMap(each -> Stream.concat(Stream.of(each), all(each.body())));
  }

  /** Returns a script with other statements in place of the one with an id. */
  static List<Statement> replace(
      List<Statement> script, int id, Function<Statement, List<Statement>> change) {
    return script.stream()
        .flatMap(
            each ->
                each.id() == id
                    ? change.apply(each).stream()
                    : Stream.of(each.with(replace(each.body(), id, change))))
        .toList();
  }
}
