package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Advice;
import dev.operationsgen.runtime.internal.engine.Decision;
import dev.operationsgen.runtime.internal.engine.Request;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.Turn;
import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.Result;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import dev.operationsgen.runtime.internal.journal.Traits;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call of {@link Bundle#execute}: carries out the engine's decision, and makes the report. */
final class Execution<O> {
  private static final Logger LOG = LoggerFactory.getLogger(Bundle.class);

  /** Ends a handler that only replays, at the first step that is not recorded. */
  private static final class NotRecorded extends UnrecoverableException {
    private static final long serialVersionUID = 1L;

    NotRecorded(Definition step) {
      super(step.id() + " is new, but the operation around it is only being replayed");
    }
  }

  private final Scope parent;
  private final Step<O> step;
  private final Definition definition;
  private final Action<O> action;
  private final ExecuteOptions options;
  private final Turn turn;
  private List<Report<?>> children = List.of();

  Execution(Scope parent, Step<O> step, ExecuteOptions options, boolean counted) {
    this.parent = parent;
    this.step = step;
    this.definition = step.definition();
    this.action = Action.of(step);
    this.options = options;
    this.turn = new Turn(request(counted));
  }

  private Request request(boolean counted) {
    String id = definition.id();
    String name = StepKeys.name(action.identity(), options.idempotencyKey);
    String captures = null;
    JournalRecord.Write write = null;
    if (action instanceof Action.Handled<O> handled) {
      name = StepKeys.label(id, options.idempotencyKey) + "." + name;
      captures = handled.captures();
    } else if (action instanceof Action.Write<O> sent) {
      if (parent.run().isReadOnly()) {
        throw new IllegalStateException(
            id
                + " was not sent: this environment is for reading. Write in a changeset, with"
                + " StoredEnvironment.apply.");
      }
      Traits traits = Traits.of(id, action.input());
      write = new JournalRecord.Write(sent.chain().selector(), sent.summary(), traits, null);
    }
    String withoutKey =
        options.idempotencyKey.isEmpty() ? null : StepKeys.name(action.identity(), "");
    return new Request(
        parent,
        id,
        name,
        action instanceof Action.OnChain<O> onChain ? onChain.chain().selector() : null,
        captures,
        write,
        options.forced,
        options.divergenceAllowed,
        options.anew,
        withoutKey,
        counted);
  }

  Report<O> report() {
    try {
      Report<O> report = execute();
      parent.add(report);
      return report;
    } catch (RuntimeException | Error e) {
      turn.release();
      throw e;
    }
  }

  private Report<O> execute() {
    Decision decision;
    try {
      decision = turn.decide(action.chains());
    } catch (RuntimeException e) {
      throw recorded(e);
    }
    if (decision instanceof Decision.Replay replay) {
      return replay(replay.result());
    } else if (decision instanceof Decision.Recheck recheck) {
      recheck(recheck.result());
      return execute();
    } else if (decision instanceof Decision.Verify verify) {
      verify(verify.result());
      return execute();
    } else if (decision instanceof Decision.Fail fail) {
      return failAgain(fail.failure());
    } else if (decision instanceof Decision.Attempt attempt) {
      return attempt(attempt);
    } else if (decision instanceof Decision.Refuse refuse) {
      throw recorded(new DivergenceException(refuse.message()));
    }
    throw new NotRecorded(definition);
  }

  private Report<O> replay(Result result) {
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

  private void recheck(Result result) {
    Scope scope = turn.enterUpTo(result.position());
    replayHandler(scope, result);
    if (scope.chainRefusal().isPresent()) {
      throw recorded(scope.chainRefusal().get());
    }
  }

  private void verify(Result result) {
    Scope scope = turn.enterUpTo(result.position());
    Optional<Throwable> thrown = replayHandler(scope, result);
    List<Report<?>> recorded =
        restored(parent.run().read(state -> result.report().get()), null).children();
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
    children = List.of();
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
      runHandler(handled, scope);
      return scope.wentBeyondRecords()
          ? Optional.of(new NotRecorded(definition))
          : Optional.empty();
    } catch (RuntimeException | Error e) {
      return Optional.of(scope.wentBeyondRecords() ? new NotRecorded(definition) : e);
    }
  }

  private Report<O> failAgain(Failure failure) {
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
      return execute();
    }
    String advice = Advice.failureIsReplayed(definition.id());
    Throwable thrown = same.orElseGet(() -> new DivergenceException(advice));
    if (!parent.onlyReplays()) {
      thrown.addSuppressed(new Notice(advice));
      if (!succeededLater) {
        Warnings.warn(LOG, advice);
      }
    }
    parent.add(restored(failed.report(), null));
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

  private Report<O> reopen() {
    if (parent.onlyReplays()) {
      throw new NotRecorded(definition);
    }
    turn.reopen();
    return attempt(new Decision.Attempt(true, null));
  }

  private Report<O> attempt(Decision.Attempt decision) {
    for (int attempt = firstAttempt(); ; attempt++) {
      try {
        LOG.info("{} started", definition.id());
        Report<O> report = attemptOnce(decision);
        LOG.info("{} done", definition.id());
        return report;
      } catch (Error failure) {
        // A future hands it to the script like any exception.
        record(failure, true);
        throw failure;
      } catch (RuntimeException failure) {
        if (attempt >= options.retry.maxAttempts() || !mayRetry(failure)) {
          throw recorded(failure);
        }
        record(failure, false);
        try {
          pause(options.retry.delayAfter(attempt), failure);
          if (action instanceof Action.Handled<O> handled
              && handled.prepareRetry(attempt + 1, failure)) {
            turn.retried(attempt + 1, handled.input());
          }
        } catch (RuntimeException e) {
          throw recorded(e);
        }
      }
    }
  }

  private int firstAttempt() {
    return turn.retryToResume()
        .filter(retry -> ((Action.Handled<O>) action).resumeWith(retry.input()))
        .map(JournalRecord.Retried::attempt)
        .orElse(1);
  }

  private boolean mayRetry(RuntimeException failure) {
    // A handler may have swallowed the exception of an unknown outcome.
    return !Causes.include(failure, UnrecoverableException.class) && !turn.hasLeftUnresolved();
  }

  private static void pause(Duration delay, RuntimeException failure) {
    try {
      TimeUnit.NANOSECONDS.sleep(delay.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure;
    }
  }

  private Report<O> attemptOnce(Decision.Attempt decision) {
    O output;
    if (action instanceof Action.Write<O> write) {
      output = write.write(turn.log(write.chain(), decision));
    } else if (action instanceof Action.Read<O> read) {
      output = read.read();
    } else {
      output = runHandler((Action.Handled<O>) action, turn.enter());
    }
    StoredReport stored = stored(action.storeOutput(output), null);
    turn.succeeded(stored);
    return new Report<>(stored, output, children, false);
  }

  private @Nullable O runHandler(Action.Handled<O> handled, Scope scope) {
    try {
      return scope.running(() -> handled.run(new Bundle(scope)));
    } catch (RuntimeException e) {
      throw e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnrecoverableException(definition.id() + " was interrupted", e);
    } catch (Exception e) {
      throw new OperationException(definition.id() + " failed: " + e, e);
    } finally {
      children = scope.reports();
    }
  }

  private RuntimeException recorded(RuntimeException failure) {
    // A step that only replays is refused for nothing but its chain.
    if (parent.onlyReplays() && failure instanceof JournalException refusal) {
      parent.refusedChain(refusal);
    }
    record(failure, true);
    return failure;
  }

  private void record(Throwable failure, boolean thrown) {
    StoredReport report = stored(NullNode.getInstance(), failure);
    LOG.warn(
        "{} failed{}: {}",
        definition.id(),
        thrown ? "" : " and will be tried again",
        requireNonNull(report.error()).message());
    JsonNode revert =
        action instanceof Action.OnChain<O> onChain && failure instanceof RuntimeException e
            ? onChain.storeFailure(e).orElse(null)
            : null;
    try {
      turn.failed(
          report, failure, revert, Causes.include(failure, DivergenceException.class), thrown);
    } catch (JournalException | IllegalStateException e) {
      // The journal takes no further record then, and so nothing can stand in for this step.
      LOG.debug("the failure of {} is not recorded: {}", definition.id(), e.getMessage());
    }
    parent.add(new Report<>(report, null, children, false));
  }

  private StoredReport stored(JsonNode output, @Nullable Throwable failure) {
    boolean hasChildren =
        !children.isEmpty()
            || (action instanceof Action.Handled<O> handled && handled.isSequence());
    return new StoredReport(
        UUID.randomUUID(),
        definition,
        output,
        action.input(),
        Instant.now(),
        failure == null
            ? null
            : new StoredReport.Failure(
                Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getName())),
        hasChildren ? children.stream().map(Report::id).toList() : null,
        options.idempotencyKey.isEmpty() ? null : options.idempotencyKey);
  }

  /** Puts a remark into the stack trace of a replayed failure. */
  private static final class Notice extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Notice(String message) {
      super(message, null, false, false);
    }
  }
}
