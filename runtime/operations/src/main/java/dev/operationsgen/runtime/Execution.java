package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Advice;
import dev.operationsgen.runtime.internal.engine.Decision;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.Turn;
import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.Result;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
  private final Consumer<Report<?>> reports;
  final Turn turn;
  private Decision.Attempt decided = new Decision.Attempt(false, null);
  private int attempt = 1;
  private @Nullable RuntimeException lastFailure;
  private List<Report<?>> children = List.of();

  Execution(Scope parent, Step<O> step, ExecuteOptions options, boolean counted) {
    this(Asked.of(parent, step, options, counted), parent::add);
  }

  Execution(Asked<O> asked, Consumer<Report<?>> reports) {
    this.parent = asked.request().scope();
    this.step = asked.step();
    this.definition = step.definition();
    this.action = asked.action();
    this.options = asked.options();
    this.reports = reports;
    this.turn = new Turn(asked.request());
  }

  Report<O> report() {
    return ending(() -> decide().or(() -> Optional.of(attemptUntilEnded()))).orElseThrow();
  }

  /** Returns the report of a write that needs no attempt. */
  Optional<Report<O>> begin() {
    return ending(this::decide);
  }

  /** Fails a write without an attempt, since its chain could not be checked. */
  Optional<Report<O>> failWith(RuntimeException failure) {
    return ending(
        () -> {
          throw recorded(inDoubtIfInFlight(failure));
        });
  }

  /** Begins an attempt of a write, whose output is to be had once the convoy has been sent. */
  Supplier<O> join(Action.Convoy convoy) {
    Action.Write<O> write = (Action.Write<O>) action;
    try {
      return write.join(convoy, turn.log(write.chain(), decided));
    } catch (RuntimeException e) {
      return () -> {
        throw inDoubtIfInFlight(e);
      };
    }
  }

  /** Ends that attempt, and returns nothing if there is to be another after {@link #delay}. */
  Optional<Report<O>> land(Supplier<O> output) {
    return ending(() -> attemptOnce(output));
  }

  Duration delay() {
    return options.retry.delayAfter(attempt - 1);
  }

  private Optional<Report<O>> ending(Supplier<Optional<Report<O>>> work) {
    try {
      Optional<Report<O>> report = work.get();
      report.ifPresent(reports);
      return report;
    } catch (RuntimeException | Error e) {
      turn.release();
      throw e;
    }
  }

  /** No failure may seem to say "not sent" of a write whose transaction may be on its way. */
  private RuntimeException inDoubtIfInFlight(RuntimeException failure) {
    List<String> hashes = turn.hashesInFlight();
    return hashes.isEmpty() || failure instanceof JournalException
        ? failure
        : new OutcomeUnknownException(
            Advice.cannotBeTakenUp(hashes.get(hashes.size() - 1), failure), hashes, failure);
  }

  /** Returns nothing if the step is to be attempted. */
  private Optional<Report<O>> decide() {
    Decision decision;
    try {
      decision = turn.decide(action.chains());
    } catch (RuntimeException e) {
      throw recorded(inDoubtIfInFlight(e));
    }
    if (decision instanceof Decision.Replay replay) {
      return Optional.of(replay(replay.result()));
    } else if (decision instanceof Decision.Recheck recheck) {
      recheck(recheck.result());
      return decide();
    } else if (decision instanceof Decision.Verify verify) {
      verify(verify.result());
      return decide();
    } else if (decision instanceof Decision.Fail fail) {
      return failAgain(fail.failure());
    } else if (decision instanceof Decision.Attempt first) {
      decided = first;
      return Optional.empty();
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

  private Optional<Report<O>> failAgain(Failure failure) {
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
      return decide();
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

  private Optional<Report<O>> reopen() {
    if (parent.onlyReplays()) {
      throw new NotRecorded(definition);
    }
    turn.reopen();
    return Optional.empty();
  }

  private Report<O> attemptUntilEnded() {
    attempt = firstAttempt();
    while (true) {
      Optional<Report<O>> report = attemptOnce(this::run);
      if (report.isPresent()) {
        return report.get();
      }
      RuntimeException failure = requireNonNull(lastFailure);
      try {
        pause(delay(), failure);
        if (action instanceof Action.Handled<O> handled && handled.prepareRetry(attempt, failure)) {
          turn.retried(attempt, handled.input());
        }
      } catch (RuntimeException e) {
        throw recorded(e);
      }
    }
  }

  /** Returns nothing if it has failed and is to be tried again. */
  private Optional<Report<O>> attemptOnce(Supplier<? extends @Nullable O> work) {
    try {
      LOG.info("{} started", definition.id());
      O output = work.get();
      StoredReport stored = stored(action.storeOutput(output), null);
      turn.succeeded(stored);
      LOG.info("{} done", definition.id());
      return Optional.of(new Report<>(stored, output, children, false));
    } catch (Error failure) {
      // A future hands it to the script like any exception.
      record(failure, true);
      throw failure;
    } catch (RuntimeException failure) {
      if (attempt >= options.retry.maxAttempts() || !mayRetry(failure)) {
        throw recorded(failure);
      }
      record(failure, false);
      lastFailure = failure;
      attempt++;
      return Optional.empty();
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

  private @Nullable O run() {
    if (action instanceof Action.Write<O> write) {
      Action.Convoy convoy = write.newConvoy();
      Supplier<O> output = join(convoy);
      convoy.send();
      return output.get();
    }
    return action instanceof Action.Read<O> read
        ? read.read()
        : runHandler((Action.Handled<O>) action, turn.enter());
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
    reports.accept(new Report<>(report, null, children, false));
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
