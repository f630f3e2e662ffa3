package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.internal.BundleAccess;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call of {@link Bundle#execute}: replays the step, or attempts it under its retry policy. */
final class Execution<O> {
  private static final Logger LOG = LoggerFactory.getLogger(Bundle.class);

  private final Run run;
  private final Journal journal;
  private final Scope parent;
  private final Definition definition;
  private final Action<O> action;
  private final ExecuteOptions options;
  private final String name;
  private List<Report<?>> children = List.of();
  private final List<JournalRecord.Failed> revertsInside = new ArrayList<>();

  /** Ends a handler that runs only to be replayed, at the first step that is not recorded. */
  private static final class NotRecorded extends UnrecoverableException {
    private static final long serialVersionUID = 1L;

    NotRecorded(Definition step) {
      super(step.id() + " is new, but the operation around it has finished");
    }
  }

  Execution(
      Run run, Scope parent, Definition definition, Action<O> action, ExecuteOptions options) {
    this.run = run;
    this.journal = run.journal;
    this.parent = parent;
    this.definition = definition;
    this.action = action;
    this.options = options;
    this.name =
        action instanceof Action.Handled
            ? StepKeys.operationName(definition.id(), action.identity(), options.idempotencyKey)
            : StepKeys.name(action.identity(), options.idempotencyKey);
  }

  Report<O> report() {
    run.admit(action.chains());
    int occurrence = parent.take(name);
    boolean succeeded = false;
    try {
      Report<O> report = execute(StepKeys.key(parent.key(), name, occurrence));
      succeeded = true;
      return report;
    } finally {
      if (!succeeded) {
        parent.release(name, occurrence);
      }
    }
  }

  Report<O> reportOfFirstOccurrence() {
    run.admit(action.chains());
    synchronized (parent.remembering) {
      return execute(StepKeys.key(parent.key(), name, 0));
    }
  }

  private Report<O> execute(String key) {
    Optional<JournalRecord.Done> done;
    Optional<JournalRecord.Failed> failed;
    synchronized (journal) {
      StepState state = journal.step(key);
      boolean forcing = options.forced && !state.doneWasForced();
      // An open transaction beside a result comes from forcing, and must be followed to its end.
      done = forcing || state.isUnresolved() ? Optional.empty() : state.done();
      failed = forcing ? Optional.empty() : journal.takeFailure(key);
      if (failed.isPresent() && done.isEmpty() && mode() == Scope.Mode.DIVERGING) {
        journal.append(new JournalRecord.Reopened(key));
        failed = Optional.empty();
      }
    }
    if (failed.isPresent() && action instanceof Action.OnChain<O> onChain) {
      if (done.isEmpty()) {
        Warnings.warn(
            LOG,
            definition.id()
                + " reverted in an earlier run, which went on, so the revert is replayed."
                + " To try it anew, execute it or its sequence with ExecuteOptions.allowingDivergence().");
      }
      parent.add(restored(failed.get().report(), null));
      throw onChain.restoreFailure(requireNonNull(failed.get().cause()));
    }
    if (done.isEmpty() && parent.mode() == Scope.Mode.REPLAYING) {
      throw new NotRecorded(definition);
    }
    Report<O> report =
        done.isPresent() ? replay(key, done.get(), failed.isPresent()) : attempt(key);
    run.matched(key);
    run.finished(key);
    parent.add(report);
    return report;
  }

  private Report<O> replay(String key, JournalRecord.Done done, boolean failedFirst) {
    // The handler runs again where the script must see its failure again, or where only its own
    // steps can show that their chain is still the same.
    if (action instanceof Action.Handled<O> handled
        && (failedFirst || !run.hasRecognisedChainsOf(key))) {
      try {
        runHandler(key, handled, Scope.Mode.REPLAYING);
      } catch (RuntimeException e) {
        if (Causes.include(e, JournalException.class)
            || (failedFirst && !Causes.include(e, NotRecorded.class))) {
          throw e;
        }
      }
    }
    LOG.info("{} replayed from the journal", definition.id());
    try {
      return restored(done.report(), action.restoreOutput(done.report().output()));
    } catch (IllegalArgumentException e) {
      throw new JournalException(
          "the recorded output of " + definition.id() + " does not fit its type: " + e.getMessage(),
          e);
    }
  }

  private <T> Report<T> restored(StoredReport stored, @Nullable T output) {
    List<Report<?>> restoredChildren = new ArrayList<>();
    for (UUID id : Objects.requireNonNullElse(stored.childOperationReports(), List.<UUID>of())) {
      StoredReport child;
      synchronized (journal) {
        child = journal.report(id);
      }
      restoredChildren.add(restored(child, child.error() == null ? child.output() : null));
    }
    return new Report<>(stored, output, restoredChildren, true);
  }

  private Scope.Mode mode() {
    return options.divergenceAllowed && parent.mode() == Scope.Mode.NORMAL
        ? Scope.Mode.DIVERGING
        : parent.mode();
  }

  private int firstAttempt(String key) {
    synchronized (journal) {
      Optional<JournalRecord.Retried> cutOff = journal.cutOffRetry(key);
      if (cutOff.isPresent()
          && action instanceof Action.Handled<O> handled
          && handled.resumeWith(cutOff.get().input())) {
        journal.skipToRetry(key);
        return cutOff.get().attempt();
      }
      return 1;
    }
  }

  private void prepareRetry(
      String key, Action.Handled<O> handled, int attempt, RuntimeException failure) {
    JsonNode before = handled.input();
    handled.prepareRetry(attempt, failure);
    synchronized (journal) {
      journal.retrying(key);
      if (!handled.input().equals(before)) {
        journal.append(new JournalRecord.Retried(key, attempt, handled.input()));
      }
    }
  }

  private Report<O> attempt(String key) {
    for (int attempt = firstAttempt(key); ; attempt++) {
      try {
        LOG.info("{} started", definition.id());
        Report<O> report = attemptOnce(key);
        LOG.info("{} done", definition.id());
        return report;
      } catch (RuntimeException failure) {
        boolean again = attempt < options.retry.maxAttempts() && mayRetry(key, failure);
        record(key, failure, !again);
        if (!again) {
          throw failure;
        }
        pause(options.retry.delayAfter(attempt), failure);
        if (action instanceof Action.Handled<O> handled) {
          prepareRetry(key, handled, attempt + 1, failure);
        }
      }
    }
  }

  private Report<O> attemptOnce(String key) {
    if (action instanceof Action.Write<O> write) {
      StepLog log = admitWrite(key, write);
      O output = write.write(log);
      return succeed(output, stored -> log.done(options.forced, stored));
    }
    O output =
        action instanceof Action.Read<O> read
            ? read.read()
            : runHandler(key, (Action.Handled<O>) action, mode());
    return succeed(
        output,
        stored ->
            new JournalRecord.Done(key, options.forced ? true : null, null, null, null, stored));
  }

  private StepLog admitWrite(String key, Action.Write<O> write) {
    if (parent.mode() == Scope.Mode.READING) {
      throw new IllegalStateException(
          definition.id()
              + " was not sent: this environment is for reading. Write in a changeset, with StoredEnvironment.apply.");
    }
    JournalRecord.Write what = new JournalRecord.Write(write.chain().selector(), write.summary());
    StepLog log = new StepLog(run, key, what, definition.id(), this::recordCaughtReverts);
    boolean known;
    synchronized (journal) {
      known =
          !log.open().isEmpty()
              || journal.step(key).done().isPresent()
              || (options.forced && journal.hasFailed(key));
    }
    run.attempting(key);
    if (!known) {
      run.checkDivergence(key, what, mode() == Scope.Mode.DIVERGING);
    }
    return log;
  }

  /** A write that follows a revert may be its fallback, so a rerun must meet that revert again. */
  private void recordCaughtReverts() {
    List<JournalRecord.Caught> caught =
        parent
            .outwards()
            .flatMap(
                scope ->
                    scope.takeRevertsSeen().stream()
                        .map(
                            failed ->
                                new JournalRecord.Caught(
                                    failed.step(), failed.report().id(), scope.key())))
            .toList();
    synchronized (journal) {
      caught.forEach(journal::append);
    }
  }

  private @Nullable O runHandler(String key, Action.Handled<O> handled, Scope.Mode mode) {
    Scope scope = parent.child(key, mode);
    Bundle bundle = new Bundle(run, scope);
    ThreadLocal<Bundle> running = BundleAccess.running();
    Bundle outer = running.get();
    run.entered(key);
    running.set(bundle);
    try {
      return handled.run(bundle);
    } catch (RuntimeException e) {
      throw e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnrecoverableException(definition.id() + " was interrupted", e);
    } catch (Exception e) {
      throw new OperationException(definition.id() + " failed: " + e, e);
    } finally {
      running.set(outer);
      scope.end();
      children = scope.reports();
      revertsInside.addAll(scope.takeRevertsSeen());
    }
  }

  private Report<O> succeed(@Nullable O output, Function<StoredReport, JournalRecord> toRecord) {
    StoredReport stored = stored(action.storeOutput(output), null);
    synchronized (journal) {
      journal.append(toRecord.apply(stored));
    }
    return new Report<>(stored, output, children, false);
  }

  private void record(String key, RuntimeException failure, boolean thrown) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getName());
    LOG.warn("{} failed{}: {}", definition.id(), thrown ? "" : " and will be tried again", message);
    StoredReport stored = stored(NullNode.getInstance(), new StoredReport.Failure(message));
    JournalRecord.Failed record =
        action instanceof Action.OnChain<O> onChain
            ? new JournalRecord.Failed(
                key,
                thrown,
                onChain.chain().selector(),
                onChain.storeFailure(failure).orElse(null),
                stored)
            : new JournalRecord.Failed(key, thrown, null, null, stored);
    try {
      synchronized (journal) {
        journal.append(record);
      }
    } catch (JournalException | IllegalStateException e) {
      failure.addSuppressed(e);
    }
    parent.add(new Report<>(stored, null, children, false));
    if (thrown && (record.cause() != null || !revertsInside.isEmpty())) {
      revertsInside.add(record);
      parent.saw(revertsInside);
    }
  }

  private StoredReport stored(JsonNode output, StoredReport.@Nullable Failure error) {
    boolean hasChildren =
        !children.isEmpty()
            || (action instanceof Action.Handled<O> handled && handled.isSequence());
    return new StoredReport(
        UUID.randomUUID(),
        definition,
        output,
        action.input(),
        Instant.now(),
        error,
        hasChildren ? children.stream().map(Report::id).toList() : null,
        options.idempotencyKey.isEmpty() ? null : options.idempotencyKey);
  }

  private boolean mayRetry(String key, RuntimeException failure) {
    // A handler may have swallowed the exception of an unknown outcome.
    return !Causes.include(failure, UnrecoverableException.class) && !run.hasLeftUnresolved(key);
  }

  private static void pause(Duration delay, RuntimeException failure) {
    try {
      TimeUnit.NANOSECONDS.sleep(delay.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure;
    }
  }
}
