package dev.operationsgen.simulation.script;

import java.util.List;

/**
 * Scripts, and the runs that meet faults before they may finish in peace.
 *
 * @param changesets whether they are the changesets of one environment; if not, there is one
 */
record History(long seed, boolean changesets, List<List<Statement>> scripts, List<Round> rounds) {
  enum Fault {
    NONE,
    KILL,
    LOSS_OF_POWER,
    /** A kill, and then a run in which the power fails: what the first left unforced is lost. */
    KILL_THEN_LOSS_OF_POWER,
    FULL_DISK,
    JOURNAL_REPLACED_BY_COPY,
    JOURNAL_SET_BACK,
    JOURNAL_OVERWRITTEN,
    JOURNAL_AND_LOCKS_DELETED,
    FINISHED_JOURNAL_LOST,
    NODE_DOWN,
    NO_FUNDS,
    REQUESTS_LOST,
    REPLIES_LOST,
    NODE_LIES,
    NODE_FORWARDS,
    NODE_LAGS,
    NODE_PRUNED,
    SOME_REFUSED,
    CHAIN_STALLED,
    POOL_DROPPED,
    COIN_REVERTS,
    PAYEE_REVERTS,
    OWN_CODE_THROWS
  }

  /**
   * One run of a script.
   *
   * @param edit made before it, or null
   * @param at how many boundaries it passes before its fault
   */
  record Round(int script, Edit edit, Fault fault, int at, long seed) {}

  /** Returns whether its first chain is Solana's, where it pays but does not deploy. */
  boolean isOnSolana() {
    return seed % 4 == 1;
  }

  /** Returns whether each run of a script asks for the same steps, in one order or under keys. */
  boolean isSteady() {
    return rounds.stream().allMatch(round -> round.edit() == null)
        && scripts.stream().flatMap(Statement::all).noneMatch(History::varies);
  }

  private static boolean varies(Statement statement) {
    return (statement instanceof Statement.Pay pay && pay.source() == Statement.Amount.LIVE)
        || (statement instanceof Statement.Together together && hidesItsChains(together))
        || (statement instanceof Statement.Loop loop
            && ((loop.shuffled() && loop.style() != Statement.Style.KEY)
                || loop.threads() > 1
                || mayPassAPayeeByAnotherAmount(loop)));
  }

  /** Sequences that do not name their chains may come to them in another order. */
  private static boolean hidesItsChains(Statement.Together together) {
    return together.body().size() > 1
        && together.body().stream().allMatch(Statement.Seq.class::isInstance);
  }

  /** Its next turn cannot be told from a fallback that pays the same payee another amount. */
  private static boolean mayPassAPayeeByAnotherAmount(Statement.Loop loop) {
    return loop.carriesOn()
        && Statement.all(loop.body())
            .anyMatch(each -> each instanceof Statement.Pay pay && !pay.payee().perItem());
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < scripts.size(); i++) {
      text.append(changesets ? "changeset " + i : "script").append(":\n");
      print(scripts.get(i), "  ", text);
    }
    rounds.forEach(round -> text.append(round).append('\n'));
    return text.toString();
  }

  private static void print(List<Statement> script, String indent, StringBuilder text) {
    for (Statement statement : script) {
      text.append(indent).append(statement.with(List.of()).toString().replace(", body=[]", ""));
      print(statement.body(), indent + "  ", text.append('\n'));
    }
  }
}
