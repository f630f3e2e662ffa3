package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Advice;
import dev.operationsgen.runtime.internal.engine.Decision;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.Turn;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call of {@link Bundle#execute}: carries out the engine's decision, and makes the report. */
final class Execution<O> {
  private static final Logger LOG = LoggerFactory.getLogger(Bundle.class);

  private final Scope parent;
  private final Definition definition;
  private final Action<O> action;
  private final ExecuteOptions options;
  private final Consumer<Report<?>> reports;
  final Turn turn;
  private final Handler<O> handler;
  private final Replay<O> replay;
  private Decision.Attempt decided = new Decision.Attempt(false, null);
  private int attempt = 1;
  private @Nullable RuntimeException lastFailure;

  Execution(Scope parent, Step<O> step, ExecuteOptions options, boolean counted) {
    this(Asked.of(parent, step, options, counted), parent::add);
  }

  Execution(Asked<O> asked, Consumer<Report<?>> reports) {
    this.parent = asked.request().scope();
    this.definition = asked.step().definition();
    this.action = asked.action();
    this.options = asked.options();
    this.reports = reports;
    this.turn = new Turn(asked.request());
    this.handler = new Handler<>(definition);
    this.replay = new Replay<>(asked, turn, handler);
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

  /** Ends that attempt, and returns nothing if there is to be another after {@link #awaitRetry}. */
  Optional<Report<O>> land(Supplier<O> output) {
    return ending(() -> attemptOnce(output));
  }

  /** Returns false if the wait was interrupted. */
  boolean awaitRetry() {
    try {
      TimeUnit.NANOSECONDS.sleep(options.retry.delayAfter(attempt - 1).toNanos());
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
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
    if (decision instanceof Decision.Replay recorded) {
      return Optional.of(replay.report(recorded.result()));
    } else if (decision instanceof Decision.Recheck recheck) {
      Optional<JournalException> refusal = replay.recheck(recheck.result());
      if (refusal.isPresent()) {
        throw recorded(refusal.get());
      }
      return decide();
    } else if (decision instanceof Decision.Verify verify) {
      replay.verify(verify.result());
      return decide();
    } else if (decision instanceof Decision.Fail fail) {
      return replay.failAgain(fail.failure(), reports) == Replay.Instead.DECIDE_AGAIN
          ? decide()
          : Optional.empty();
    } else if (decision instanceof Decision.Attempt first) {
      decided = first;
      return Optional.empty();
    } else if (decision instanceof Decision.Refuse refuse) {
      throw recorded(new DivergenceException(refuse.message()));
    }
    throw new Replay.NotRecorded(definition);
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
        if (!awaitRetry()) {
          throw failure;
        }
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
      return Optional.of(new Report<>(stored, output, handler.children(), false));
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

  private @Nullable O run() {
    if (action instanceof Action.Write<O> write) {
      Action.Convoy convoy = write.newConvoy();
      Supplier<O> output = join(convoy);
      convoy.send();
      return output.get();
    }
    return action instanceof Action.Read<O> read
        ? read.read()
        : handler.run((Action.Handled<O>) action, turn.enter());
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
    reports.accept(new Report<>(report, null, handler.children(), false));
  }

  private StoredReport stored(JsonNode output, @Nullable Throwable failure) {
    List<Report<?>> children = handler.children();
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
}
