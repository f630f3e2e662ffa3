package dev.operationsgen.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Advice;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.Turn;
import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.Result;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a step what the journal has recorded for it. */
final class Replay<O> {
  private static final Logger LOG = LoggerFactory.getLogger(Bundle.class);

  /** Ends a handler that only replays, at the first step that is not recorded. */
  static final class NotRecorded extends UnrecoverableException {
    private static final long serialVersionUID = 1L;

    NotRecorded(Definition step) {
      super(step.id() + " is new, but the operation around it is only being replayed");
    }
  }

  /** What becomes of a step whose failure is not thrown again. */
  enum Instead {
    ATTEMPT,
    DECIDE_AGAIN
  }

  private final Scope parent;
  private final Step<O> step;
  private final Definition definition;
  private final Action<O> action;
  private final Turn turn;
  private final Handler<O> handler;

  Replay(Asked<O> asked, Turn turn, Handler<O> handler) {
    this.parent = asked.request().scope();
    this.step = asked.step();
    this.definition = step.definition();
    this.action = asked.action();
    this.turn = turn;
    this.handler = handler;
  }

  Report<O> report(Result result) {
    LOG.info("{} replayed from the journal", definition.id());
    StoredReport stored = parent.run().read(state -> result.report().get());
    try {
      return restored(stored, action.restoreOutput(stored.output()));
    } catch (IllegalArgumentException e) {
      throw parent
          .run()
          .stop(
              new JournalException(
                  "the recorded output of "
                      + definition.id()
                      + " does not fit its type: "
                      + e.getMessage(),
                  e));
    }
  }

  private <T> Report<T> restored(StoredReport stored, @Nullable T output) {
    List<Report<?>> inner =
        stored.children().stream()
            .map(id -> parent.run().read(state -> state.report(id)))
            .<Report<?>>map(child -> restored(child, child.error() == null ? child.output() : null))
            .toList();
    return new Report<>(stored, output, inner, true);
  }

  /** Returns the refusal, if the result is of another chain than the script now uses. */
  Optional<JournalException> recheck(Result result) {
    Scope scope = turn.enterUpTo(result.position());
    replayHandler(scope, result);
    return scope.chainRefusal();
  }

  void verify(Result result) {
    Scope scope = turn.enterUpTo(result.position());
    Optional<Throwable> thrown = replayHandler(scope, result);
    List<Report<?>> recorded =
        restored(parent.run().read(state -> result.report().get()), null).children();
    List<Report<?>> children = handler.children();
    boolean threwByItself =
        thrown
            .filter(
                e ->
                    !(e instanceof NotRecorded)
                        && children.stream().allMatch(child -> child.error().isEmpty()))
            .isPresent();
    turn.verified(
        result,
        scope,
        threwByItself
            ? Optional.empty()
            : Optional.of(thrown.isEmpty() && successes(children).equals(successes(recorded))));
    handler.forgetChildren();
  }

  private static Set<UUID> successes(List<Report<?>> reports) {
    return reports.stream()
        .filter(report -> report.error().isEmpty())
        .map(Report::id)
        .collect(Collectors.toSet());
  }

  private Optional<Throwable> replayHandler(Scope scope, Result result) {
    JsonNode input = parent.run().read(state -> result.report().get().input());
    Optional<Throwable> thrown = replayHandler(scope, input);
    turn.abandonAttempt();
    return thrown;
  }

  /** Returns what a handler throws when it is run over its records, with the recorded input. */
  private Optional<Throwable> replayHandler(Scope scope, JsonNode input) {
    try {
      Action.Handled<O> handled = (Action.Handled<O>) Action.of(step);
      if (!handled.input().equals(input)) {
        handled.resumeWith(input);
      }
      handler.run(handled, scope);
      return scope.wentBeyondRecords()
          ? Optional.of(new NotRecorded(definition))
          : Optional.empty();
    } catch (RuntimeException | Error e) {
      return Optional.of(scope.wentBeyondRecords() ? new NotRecorded(definition) : e);
    }
  }

  /** Throws a recorded failure again, unless the step is to go on in another way. */
  Instead failAgain(Failure failure, Consumer<Report<?>> reports) {
    JournalRecord.Failed failed = failure.record();
    Optional<Throwable> same = Optional.empty();
    if (action instanceof Action.Handled) {
      // Only the handler can throw an exception with all that it held the first time.
      Scope scope = turn.enterUpTo(failure.position());
      same = replayHandler(scope, failed.report().input()).filter(thrown -> isSame(thrown, failed));
      if (scope.wasReopened()) {
        return reopen();
      }
      turn.replayedUpTo(failure);
    } else if (action instanceof Action.OnChain<O> onChain && failed.cause() != null) {
      same = Optional.of(onChain.restoreFailure(failed.cause()));
    }
    same = same.or(() -> Rethrown.of(failed));
    boolean succeededLater = turn.hasResult();
    if (same.isEmpty() && succeededLater) {
      turn.abandonAttempt();
      return Instead.DECIDE_AGAIN;
    }
    String advice = Advice.failureIsReplayed(definition.id());
    Throwable thrown = same.orElseGet(() -> new DivergenceException(advice));
    if (!parent.onlyReplays()) {
      thrown.addSuppressed(new Notice(advice));
      if (!succeededLater) {
        Warnings.warn(LOG, advice);
      }
    }
    reports.accept(restored(failed.report(), null));
    if (thrown instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) thrown;
  }

  private static boolean isSame(Throwable thrown, JournalRecord.Failed failed) {
    return failed.exception() == null
        ? !(thrown instanceof NotRecorded)
        : thrown.getClass().getName().equals(failed.exception());
  }

  private Instead reopen() {
    if (parent.onlyReplays()) {
      throw new NotRecorded(definition);
    }
    turn.reopen();
    return Instead.ATTEMPT;
  }

  /** Puts a remark into the stack trace of a replayed failure. */
  private static final class Notice extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Notice(String message) {
      super(message, null, false, false);
    }
  }
}
