package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.internal.rpc.Deadline;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Executes a proposal on one chain. Anyone may send these transactions, so the chain decides what
 * is left to do. Each is an operation of its own, so that skipping one never diverges from a
 * journal.
 */
final class McmsExecution {
  private static final Duration LAG = Duration.ofSeconds(3);

  private final McmsProposal proposal;
  private final Bundle bundle;
  private final EvmChain chain;
  private final Commitment commitment;
  private final MultisigAbi.Metadata metadata;
  private final BoundContract multisig;
  private final McmsRecord record;

  McmsExecution(McmsProposal proposal, Bundle bundle, EvmChain chain) {
    this.proposal = proposal;
    this.bundle = bundle;
    this.chain = chain;
    this.commitment = proposal.commitment();
    this.record = new McmsRecord(proposal, chain);
    this.metadata = commitment.metadataOf(chain);
    this.multisig = MultisigAbi.CONTRACT.at(chain, metadata.multiSig());
  }

  void setRoot() {
    MultisigAbi.SetRoot arguments =
        new MultisigAbi.SetRoot(
            proposal.root(),
            commitment.root.validUntil(),
            metadata,
            proposal.metadataProof(chain.selector()),
            List.copyOf(commitment.bySigner(proposal.file.signatures()).values()));
    WriteCall<Void> setRoot = multisig.write(MultisigAbi.SET_ROOT, arguments);
    explaining(
        () -> once("set-root", "", inner -> send(inner, setRoot, () -> wasSet(setRoot))),
        revert -> "the proposal is signed by " + proposal.signers());
  }

  void execute() {
    setRoot();
    for (MultisigAbi.Op op : commitment.operationsOn(chain.selector())) {
      MultisigAbi.Execute arguments = new MultisigAbi.Execute(op, commitment.tree.proof(op.leaf()));
      WriteCall<Void> call = multisig.write(MultisigAbi.EXECUTE, arguments);
      explaining(
          () ->
              once(
                  "execute",
                  Long.toString(op.nonce()),
                  inner -> send(inner, call, () -> hasRun(op))),
          revert ->
              "in operation "
                  + op.nonce()
                  + revert
                      .error(MultisigAbi.CALL_REVERTED)
                      .map(
                          data ->
                              ", the call to "
                                  + op.call().to()
                                  + " reverted: "
                                  + TimelockAbi.CONTRACT.decodeRevert(data))
                      .orElse(""));
    }
  }

  void executeBatches(Address timelock, Address executor, List<TimelockAbi.Queued> batches) {
    for (TimelockAbi.Queued batch : batches) {
      WriteCall<Void> call =
          TimelockAbi.CONTRACT.at(chain, executor).write(TimelockAbi.EXECUTE_BATCH, batch);
      BooleanSupplier done = () -> timestamp(chain, timelock, batch).equals(TimelockAbi.DONE);
      Consumer<Bundle> work =
          inner -> {
            send(inner, call, done);
            if (!Deadline.after(LAG).await(done)) {
              throw new UnrecoverableException(
                  "batch "
                      + batch.id()
                      + " has not run: "
                      + executor
                      + " is not a call proxy of timelock "
                      + timelock);
            }
          };
      explaining(
          () -> once("execute-batch", batch.id() + " " + executor, work),
          revert ->
              "the batch is ready from "
                  + Instant.ofEpochSecond(timestamp(chain, timelock, batch).longValue())
                  + "; a rehearsal shows why a call reverts");
    }
  }

  private void once(String action, String which, Consumer<Bundle> work) {
    Operation<EvmChain, String, Void> operation =
        SelfContained.operation(
            "proposal:" + action,
            "Sends a transaction of a proposal, unless the chain shows it",
            Void.class,
            (inner, on, input) -> {
              work.accept(inner);
              return null;
            });
    ExecuteOptions key =
        ExecuteOptions.defaults().withIdempotencyKey(proposal.signingHash() + " " + which);
    // The contracts refuse a repeat, so a revert that an earlier run caught is safe to try anew.
    bundle.execute(operation.bind(chain, which), key.allowingDivergence().tryingAnew());
  }

  private static void send(Bundle inner, WriteCall<Void> call, BooleanSupplier happened) {
    // A transaction of ours that may be on its way is followed to its end in any case.
    boolean onItsWay = Run.of(inner).read(state -> state.hasUnresolved(Scope.of(inner).key()));
    if (!onItsWay && happened.getAsBoolean()) {
      return;
    }
    try {
      inner.execute(call);
    } catch (RevertException e) {
      if (!happened.getAsBoolean()) {
        throw e;
      }
    }
  }

  private static void explaining(Runnable work, Function<RevertException, String> context) {
    try {
      work.run();
    } catch (RevertException e) {
      throw new OperationException(e.getMessage() + "; " + context.apply(e), e);
    }
  }

  private boolean wasSet(WriteCall<Void> setRoot) {
    if (record.isCurrentRoot()) {
      return true;
    }
    try {
      setRoot.simulate();
      return false;
    } catch (RevertException e) {
      if (e.error(MultisigAbi.ALREADY_SEEN).isPresent()) {
        return true;
      }
      requireUnusedOpCount(metadata, MultisigAbi.opCount(multisig));
      throw e;
    }
  }

  static void requireUnusedOpCount(MultisigAbi.Metadata metadata, long opCount) {
    if (opCount > metadata.preOpCount()) {
      throw new UnrecoverableException(
          "the proposal starts at operation "
              + metadata.preOpCount()
              + ", but multisig "
              + metadata.multiSig()
              + " has run "
              + opCount
              + ". If those were its own, it must not be made again. If they were another proposal's,"
              + " one that is made while another waits needs after(other), under a new idempotency key.");
    }
  }

  /** The count alone proves nothing: under another root, other operations have the same numbers. */
  private boolean hasRun(MultisigAbi.Op op) {
    long opCount = MultisigAbi.opCount(multisig);
    if (record.isCurrentRoot()) {
      return opCount > op.nonce();
    }
    if (opCount > op.nonce() && record.logged(List.of(op), 0) > 0) {
      return true;
    }
    throw new UnrecoverableException(
        "multisig "
            + metadata.multiSig()
            + " on "
            + chain
            + " no longer has root "
            + proposal.root()
            + ", and the chain does not show that its operation "
            + op.nonce()
            + " ran. Nothing was sent.");
  }

  /** Returns zero for a batch that is not scheduled. */
  static BigInteger readyAt(EvmChain chain, Address timelock, TimelockAbi.Queued batch) {
    return TimelockAbi.CONTRACT
        .at(chain, timelock)
        .read(TimelockAbi.GET_TIMESTAMP, batch.id())
        .call();
  }

  static BigInteger timestamp(EvmChain chain, Address timelock, TimelockAbi.Queued batch) {
    BigInteger readyAt = readyAt(chain, timelock, batch);
    if (readyAt.signum() == 0) {
      throw new OperationException(
          "batch "
              + batch.id()
              + " is not scheduled on "
              + chain
              + ": the proposal has not been executed, or the batch was cancelled");
    }
    return readyAt;
  }
}
