package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.deployment.Pipeline;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.offchain.Offchain;
import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.evm.internal.send.Watch;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.send.FlightWatch;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Notes the writes of one step, and holds each against the plan before it is signed. */
public final class StepWatch implements Offchain.Listener {
  private final String step;
  private final Run run;
  private final @Nullable Approval approval;
  private final Observer observer;
  private final List<SeenWrite> writes = new CopyOnWriteArrayList<>();
  private final List<OffchainChange.Made> offchain = new CopyOnWriteArrayList<>();
  private final List<SeenOnSolana> onSolana = new CopyOnWriteArrayList<>();
  private volatile @Nullable String stopped;
  private volatile boolean diverged;
  private volatile @Nullable Intent lastFailed;

  StepWatch(String step, Bundle bundle, @Nullable Approval approval, Observer observer) {
    this.step = step;
    this.run = Run.of(bundle);
    this.approval = approval;
    this.observer = observer;
  }

  /** Tells an observer of the writes that are no step's. */
  public static void observe(Bundle bundle, ChainEntry entry, EvmChain chain, Observer observer) {
    new StepWatch("proposal", bundle, null, observer).attach(entry, chain);
  }

  /** No other step may use the chain until this one has ended. */
  void attach(ChainEntry entry, Chain chain) {
    if (chain instanceof SolanaChain solana) {
      SolanaInternals.watch(solana, new OnSolana(entry));
    } else {
      Connections.watch((EvmChain) chain, intent -> new OneWrite(entry, intent));
    }
  }

  /** Ends the step as a kill would, so that its code cannot catch this and go on. */
  JournalException stop(String why) {
    stopped = why;
    return run.stop(new JournalException(why, null));
  }

  /** Refuses the writes of any thread that the step has left behind. */
  void close() {
    stopped = Objects.requireNonNullElse(stopped, "step " + step + " has ended");
  }

  Optional<String> whyStopped() {
    return Optional.ofNullable(stopped);
  }

  boolean hasLeftThePlan() {
    return diverged;
  }

  List<SeenWrite> writes() {
    return List.copyOf(writes);
  }

  List<SeenOnSolana> onSolana() {
    return List.copyOf(onSolana);
  }

  List<OffchainChange.Made> offchain() {
    return List.copyOf(offchain);
  }

  private void requireRunning() {
    String why = stopped;
    if (why != null) {
      throw new JournalException(why, null);
    }
  }

  @Override
  public void beforeSending(OffchainChange change) {
    requireRunning();
    if (approval == null) {
      return;
    }
    OffchainChange planned =
        approval
            .plannedFor(change)
            .orElseThrow(
                () ->
                    leavePlan(
                        "the approved plan does not have '" + change + "', so it was not sent."));
    if (!planned.equals(change)) {
      Warnings.warn(
          LoggerFactory.getLogger(Pipeline.class),
          "the values of '" + change + "' differ from the plan's");
    }
  }

  @Override
  public void made(OffchainChange change, OffchainChange.Way way) {
    if (approval != null && way != OffchainChange.Way.PRESENT) {
      approval.useUp(change);
    }
    OffchainChange.Made made = new OffchainChange.Made(change, way);
    offchain.add(made);
    observer.changed(step, made);
  }

  Optional<Intent> lastFailed() {
    return Optional.ofNullable(lastFailed);
  }

  void requireApproved(List<FiledProposal> proposals) {
    if (approval != null && !approval.covers(proposals)) {
      throw leavePlan(
          "its proposal has calls that differ from the approved plan, so it was not saved.");
    }
  }

  private JournalException leavePlan(String how) {
    diverged = true;
    return stop(how + "\nApply again, which shows a new plan that goes on from here.");
  }

  static String describe(Intent write) {
    Message message = write.message();
    return write.call()
        + Printable.shortened(
            write.arguments().get().entrySet().stream()
                .map(Object::toString)
                .collect(joining(", ", "(", ")")),
            400)
        + (message.to() == null ? "" : " at " + message.to())
        + (message.value().signum() == 0 ? "" : " with " + Amounts.ether(message.value()));
  }

  private static String describe(Intent write, boolean isSent) {
    return describe(write) + (isSent ? "" : ", for the multisig");
  }

  /** No plan has such a step, so there is nothing to hold its writes against. */
  private final class OnSolana implements FlightWatch {
    private final ChainEntry chain;

    OnSolana(ChainEntry chain) {
      this.chain = chain;
    }

    @Override
    public void before(String call) {
      requireRunning();
    }

    @Override
    public void landed(String call, Trace trace) {
      note(new SeenOnSolana(chain, call, Optional.of(trace)));
    }

    @Override
    public void prepared(String call) {
      note(new SeenOnSolana(chain, call, Optional.empty()));
    }

    private void note(SeenOnSolana write) {
      onSolana.add(write);
      observer.wrote(step, write);
    }
  }

  private final class OneWrite implements Watch {
    private final ChainEntry chain;
    private final Intent intent;
    private @Nullable SeenWrite approved;
    private boolean isSigned;

    OneWrite(ChainEntry chain, Intent intent) {
      this.chain = chain;
      this.intent = intent;
    }

    @Override
    public void beforeSigning() {
      approve(true);
      isSigned = true;
    }

    @Override
    public void beforePreparing() {
      approve(false);
      note(new SeenWrite(chain, intent, SeenWrite.Route.PREPARED, null));
    }

    private void approve(boolean isSent) {
      requireRunning();
      giveBack();
      if (approval == null) {
        return;
      }
      approved = approval.take(chain, intent, isSent).orElse(null);
      if (approved == null) {
        throw leavePlan(
            "a write differs from the approved plan, so it was not signed.\n  planned: "
                + approval
                    .nearest(intent)
                    .map(
                        other ->
                            describe(other.intent(), other.route() != SeenWrite.Route.PREPARED))
                    .orElse("nothing more")
                + "\n  now:     "
                + describe(intent, isSent));
      } else if (!isSigned && !approved.message().data().equals(intent.message().data())) {
        Warnings.warn(
            LoggerFactory.getLogger(Pipeline.class),
            "the arguments differ from the plan's: " + describe(intent));
      }
    }

    private void giveBack() {
      if (approval != null && approved != null) {
        approval.giveBack(approved);
        approved = null;
      }
    }

    @Override
    public void waiting(String hash, long confirmations, int wanted) {
      observer.waiting(step, chain, intent, hash, confirmations, wanted);
    }

    @Override
    public void mined(Mined receipt) {
      if (approval != null && !isSigned) {
        approved = approval.take(chain, intent, true).orElse(null);
      }
      note(
          new SeenWrite(
              chain, intent, isSigned ? SeenWrite.Route.SENT : SeenWrite.Route.TAKEN_UP, receipt));
      if (!receipt.succeeded()) {
        failed();
      }
    }

    @Override
    public void failed() {
      lastFailed = intent;
      giveBack();
    }

    private void note(SeenWrite write) {
      writes.add(write);
      observer.wrote(step, write);
    }
  }
}
