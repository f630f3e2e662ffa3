package dev.operationsgen.simulation.script;

import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** The author of one script, who edits it and does whatever an exception's message says. */
final class User {
  private static final String LEAVE = "allowingDivergence()";

  private record Seen(Statement statement, RuntimeException failure) {}

  private final Random random;
  private final Set<Integer> leave = new HashSet<>();
  private final Set<Integer> anew = new HashSet<>();
  private final Set<Integer> finished = new HashSet<>();
  private final Map<Integer, List<Statement>> around = new HashMap<>();
  private final List<Seen> failures = new ArrayList<>();
  private List<Statement> script;
  private List<Statement> beforeEdit;
  private List<Statement> removedFrom = List.of();

  User(List<Statement> script, long seed) {
    this.script = script;
    this.random = new Random(seed);
  }

  List<Statement> script() {
    return script;
  }

  boolean hasGivenLeave(Statement statement) {
    return leave.contains(statement.id()) || anew.contains(statement.id());
  }

  ExecuteOptions options(Statement statement, ExecuteOptions own) {
    ExecuteOptions options = leave.contains(statement.id()) ? own.allowingDivergence() : own;
    return anew.contains(statement.id()) ? options.tryingAnew() : options;
  }

  void sawFinish(Statement block) {
    finished.add(block.id());
  }

  void sawFailure(Statement statement, RuntimeException failure) {
    failures.add(new Seen(statement, failure));
  }

  void startRun() {
    failures.clear();
    around.clear();
    index(script, List.of());
  }

  private void index(List<Statement> body, List<Statement> outer) {
    for (Statement statement : body) {
      around.put(statement.id(), outer);
      List<Statement> inner = new ArrayList<>(outer);
      if (statement instanceof Statement.Seq
          || (statement instanceof Statement.Loop loop && loop.style() != Statement.Style.INLINE)) {
        inner.add(0, statement);
      }
      index(statement.body(), inner);
    }
  }

  /** A finished sequence is replayed whole, so nobody expects a line that is added to it to run. */
  void edit(Edit edit) {
    startRun();
    if (edit.kind() != Edit.Kind.INSERT_BEFORE || !isInFinished(edit.target())) {
      beforeEdit = edit.kind() == Edit.Kind.INSERT_BEFORE ? null : script;
      removedFrom =
          edit.kind() == Edit.Kind.REMOVE
              ? around.getOrDefault(edit.target(), List.of())
              : List.of();
      script = edit.applyTo(script);
    }
  }

  private boolean isInFinished(int statement) {
    return anyFinished(around.getOrDefault(statement, List.of()));
  }

  private boolean anyFinished(List<Statement> blocks) {
    return blocks.stream().anyMatch(block -> finished.contains(block.id()));
  }

  /**
   * Takes the way on that a run's exception names.
   *
   * @param inPeace whether the run met no fault, so that running it again would change nothing
   * @return what was done, unless that is only to run it again
   */
  Optional<String> followAdvice(RuntimeException thrown, boolean inPeace) {
    Optional<Seen> refused =
        failures.stream()
            .filter(seen -> seen.failure() instanceof JournalException)
            .filter(
                seen -> String.valueOf(thrown.getMessage()).endsWith(seen.failure().getMessage()))
            .filter(seen -> seen.failure().getMessage().contains(LEAVE))
            .filter(
                seen -> inPeace || !seen.failure().getMessage().contains("Run the script again"))
            .filter(seen -> seen.failure().getSuppressed().length == 0)
            .findFirst();
    if (thrown instanceof JournalException && refused.isPresent()) {
      return Optional.of(answerRefusal(refused.get()));
    }
    return failures.stream()
        .filter(seen -> inPeace && seen.failure() == thrown && isToldToTryAnew(seen))
        .reduce((inner, outer) -> outer)
        .filter(seen -> anew.add(seen.statement().id()))
        .map(seen -> "had " + seen.statement().id() + " tried anew");
  }

  private static boolean isToldToTryAnew(Seen seen) {
    String id =
        seen.statement() instanceof Statement.Pay
            ? "coin:"
            : "block-" + seen.statement().id() + " ";
    return Arrays.stream(seen.failure().getSuppressed())
        .anyMatch(notice -> String.valueOf(notice.getMessage()).startsWith(id));
  }

  private String answerRefusal(Seen refused) {
    if (beforeEdit != null
        && !anyFinished(removedFrom)
        && refused.failure().getMessage().contains("recorded:")
        && random.nextBoolean()) {
      script = beforeEdit;
      beforeEdit = null;
      return "put the script back";
    }
    List<Statement> outer = around.get(refused.statement().id());
    boolean onSequence =
        !outer.isEmpty() && !leave.contains(outer.get(0).id()) && random.nextInt(3) == 0;
    return giveLeave(onSequence ? outer.get(0) : refused.statement());
  }

  private String giveLeave(Statement statement) {
    leave.add(statement.id());
    return "gave leave to " + statement.id();
  }
}
