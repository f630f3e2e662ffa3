package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.script.Deferred;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.deployment.internal.script.Queued;
import dev.operationsgen.runtime.deployment.internal.script.Script;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.StrayWrites;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one instance of a step under its journal. */
final class StepRun {
  /** How long a step that has passed its time-out gets to end. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  /** What all steps of a run share. */
  record Context(
      Venue venue,
      RunOptions options,
      Observer observer,
      Function<ChainSelector, Queued> queued,
      StrayWrites strays) {}

  private final Context context;
  private final Venue venue;
  private final Instance instance;
  private final int phase;
  private final @Nullable Approval approval;
  private final Script script;
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile List<FiledProposal> proposals = List.of();
  private boolean isLeftRunning;

  StepRun(Context context, Instance instance, int phase, @Nullable Approval approval) {
    this.context = context;
    this.venue = context.venue();
    this.instance = instance;
    this.phase = phase;
    this.approval = approval;
    this.script = new Script(instance, context.queued(), context.options().givesLeave(instance));
  }

  StepOutcome apply() {
    context.observer().started(instance.id());
    return run(this::applyChangeset);
  }

  /** Finishes one whose proposals have been executed, if anything is left to check or to note. */
  Optional<StepOutcome> confirm(List<FiledProposal> executed) {
    ChangesetRecord record = venue.held().ledger().record(instance.id());
    Optional<Deferred> checks = Deferred.in(record).filter(script::hasChecks);
    List<FiledProposal> found =
        executed.stream()
            .filter(each -> !Marks.executions(record, each.number()).containsAll(each.hashes()))
            .toList();
    if (checks.isEmpty() && found.isEmpty()) {
      return Optional.empty();
    }
    StepOutcome outcome =
        run(
            (environment, watch) -> {
              Bundle bundle = environment.bundle();
              found.forEach(each -> Marks.executed(bundle, each.number(), each.hashes()));
              checks.ifPresent(
                  deferred ->
                      Marks.confirm(
                          bundle,
                          () ->
                              script.checkDeferred(
                                  deferred,
                                  environment,
                                  () ->
                                      ChainValues.signerOf(
                                          venue.chains().apply(instance.chain())))));
              return StepOutcome.Kind.DONE;
            });
    return Optional.of(outcome).filter(it -> it.kind() != StepOutcome.Kind.DONE);
  }

  private StepOutcome.Kind applyChangeset(Environment environment, StepWatch watch) {
    // One that has begun to write goes on, whatever its condition says now.
    if (!venue.held().ledger().record(instance.id()).hasWritten()
        && !script.isWanted(environment)) {
      return StepOutcome.Kind.SKIPPED;
    }
    ChangesetOutput output =
        Stores.apply(
            environment,
            new Stores.Change<>(
                venue.held().ledger().files(instance.id()),
                script.changeset(),
                Script.configOf(instance),
                context.options().of(instance, venue.isFork()),
                made -> beforeSave(made, environment, watch)));
    return output.proposals().isEmpty() && output.messages().isEmpty()
        ? StepOutcome.Kind.DONE
        : StepOutcome.Kind.WAITING;
  }

  private void beforeSave(ChangesetOutput output, Environment environment, StepWatch watch) {
    if (!output.proposals().isEmpty()) {
      List<FiledProposal> made =
          FiledProposal.of(
              new ChangesetFiles(venue.file().folder(), instance.id()),
              venue.held().ledger().record(instance.id()));
      watch.requireApproved(made);
      Marks.proposed(environment);
      proposals = made.stream().map(each -> each.with(Standing.UNTOUCHED, List.of())).toList();
    }
  }

  private StepOutcome run(BiFunction<Environment, StepWatch, StepOutcome.Kind> work) {
    try {
      return Warnings.redirected(
          this::warn, () -> venue.held().journaled(instance.id(), bundle -> run(bundle, work)));
    } catch (RuntimeException e) {
      return StepOutcome.failed(instance, phase, inWords(Failures.describe(e)));
    }
  }

  private StepOutcome outcome(
      StepOutcome.Kind kind, StepWatch watch, List<FiledProposal> made, String error) {
    return new StepOutcome(
        instance,
        phase,
        kind,
        watch.writes(),
        watch.onSolana(),
        watch.offchain(),
        made,
        warnings,
        error);
  }

  private StepOutcome run(
      Bundle bundle, BiFunction<Environment, StepWatch, StepOutcome.Kind> work) {
    Run.of(bundle).refuseToRepeat(context.strays().barredTo(instance));
    StepWatch watch = new StepWatch(instance.id(), bundle, approval, context.observer());
    instance.chains().forEach(chain -> watch.attach(chain, venue.chains().apply(chain)));
    Environment environment = venue.environment(instance.chains(), watch, bundle);
    try {
      StepOutcome.Kind kind = inTime(() -> work.apply(environment, watch), watch);
      if (!bundle.unresolved().isEmpty()) {
        throw new OutcomeUnknownException(
            "it has gone on from a write whose outcome is unknown; see 'operations tx list'",
            bundle.unresolved(),
            null);
      }
      return outcome(kind, watch, proposals, "");
    } catch (RuntimeException | Error e) {
      StepOutcome.Kind kind =
          mayBePassed(e, bundle, watch) ? StepOutcome.Kind.PASSED_OVER : StepOutcome.Kind.FAILED;
      return outcome(kind, watch, List.of(), explain(e, watch));
    } finally {
      watch.close();
    }
  }

  private boolean mayBePassed(Throwable failure, Bundle bundle, StepWatch watch) {
    boolean isInDoubt =
        !bundle.unresolved().isEmpty()
            || isLeftRunning
            || watch.hasLeftThePlan()
            || Failures.leavesDoubt(failure);
    return instance.policy().allowsFailure() && !isInDoubt;
  }

  private String explain(Throwable failure, StepWatch watch) {
    String cause = watch.whyStopped().orElseGet(() -> Failures.describe(failure));
    String call =
        watch
            .lastFailed()
            .filter(
                write ->
                    watch.whyStopped().isEmpty()
                        && cause.contains(
                            write.call().replaceFirst("^deploy (\\S+).*", "$1.deploy")))
            .map(
                write ->
                    "\ncall: "
                        + StepWatch.describe(write)
                        + (failure instanceof RevertException revert && !instance.calls().isEmpty()
                            ? Failures.wayToMultisig(
                                revert, write, venue.chains().apply(instance.chain()))
                            : ""))
            .orElse("");
    return inWords(
        failure instanceof InvalidFileException ? cause : script.position() + ": " + cause + call);
  }

  private String inWords(String message) {
    String named = venue.file().withNames(venue.withRealPaths(message));
    return Failures.withFlags(
        instance.calls().isEmpty()
            ? named
            : named
                .replace("withQualifier(...)", "'qualifier'")
                .replace("withGasLimit(...)", "'gas_limit'")
                .replace("forMultisig()", "'for_multisig: true'"),
        instance.id());
  }

  private void warn(String warning) {
    warnings.add(inWords(warning));
    context.observer().warned(instance.id(), inWords(warning));
  }

  private StepOutcome.Kind inTime(Supplier<StepOutcome.Kind> work, StepWatch watch) {
    Duration timeout = instance.policy().timeout();
    if (timeout == null) {
      return work.get();
    }
    FutureTask<StepOutcome.Kind> task = new FutureTask<>(work::get);
    Thread thread = new Thread(task, "operations-" + instance.id());
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get(timeout.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    } catch (TimeoutException e) {
      throw cutOff(
          thread, watch, "it did not finish within its timeout_seconds of " + timeout.toSeconds());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw cutOff(thread, watch, "it was interrupted");
    }
  }

  private OperationException cutOff(Thread thread, StepWatch watch, String why) {
    watch.stop(why);
    thread.interrupt();
    try {
      thread.join(GRACE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    isLeftRunning = thread.isAlive();
    return new OperationException(why);
  }
}
