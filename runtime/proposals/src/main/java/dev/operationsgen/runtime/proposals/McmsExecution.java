package dev.operationsgen.runtime.proposals;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.internal.abi.LoadedContracts;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.proposals.internal.Once;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Executes a proposal on one chain, from where the chain shows it to be. */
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
    McmsVotes votes = new McmsVotes(proposal, chain);
    explaining(
        () ->
            once(
                "set-root",
                "",
                inner ->
                    Once.send(
                        inner,
                        multisig,
                        MultisigAbi.SET_ROOT,
                        votes::arguments,
                        () -> wasSet(votes))),
        revert ->
            "the proposal is signed by "
                + proposal.signers()
                + votes.count().missing().stream()
                    .map(missing -> "; it needs " + missing)
                    .collect(joining()));
  }

  void execute() {
    setRoot();
    for (MultisigAbi.Op op : commitment.operationsOn(chain.selector())) {
      MultisigAbi.Execute arguments = new MultisigAbi.Execute(op, commitment.tree.proof(op.leaf()));
      explaining(
          () ->
              once(
                  "execute",
                  Long.toString(op.nonce()),
                  inner ->
                      Once.send(
                          inner, multisig, MultisigAbi.EXECUTE, () -> arguments, () -> hasRun(op))),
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
                                  + LoadedContracts.decodeRevert(List.of(), data))
                      .orElse(""));
    }
  }

  void executeBatches(Address timelock, Address executor, List<TimelockAbi.Queued> batches) {
    for (TimelockAbi.Queued batch : batches) {
      BoundContract target = TimelockAbi.CONTRACT.at(chain, executor);
      BooleanSupplier done = () -> timestamp(chain, timelock, batch).equals(TimelockAbi.DONE);
      Consumer<Bundle> work =
          inner -> {
            Once.send(inner, target, TimelockAbi.EXECUTE_BATCH, () -> batch, done);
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
    new Once(bundle, chain, action, which, proposal.signingHash() + " " + which).run(work);
  }

  private static void explaining(Runnable work, Function<RevertException, String> context) {
    try {
      work.run();
    } catch (RevertException e) {
      throw new OperationException(e.getMessage() + "; " + context.apply(e), e);
    }
  }

  private boolean wasSet(McmsVotes votes) {
    if (record.isCurrentRoot()) {
      return true;
    }
    try {
      multisig.write(MultisigAbi.SET_ROOT, votes.arguments()).simulate();
      return false;
    } catch (RevertException e) {
      if (e.error(MultisigAbi.ALREADY_SEEN).isPresent()) {
        return true;
      }
      requireUnusedOpCount(metadata, MultisigAbi.opCount(multisig));
      if (e.error(MultisigAbi.PENDING_OPS).isPresent()) {
        throw new OperationException(
            e.getMessage()
                + "; the multisig's root has operations left. Execute that proposal first, or make"
                + " this one anew with overridePreviousRoot().",
            e);
      }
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
              + " renew it; one that is made while another waits needs after(other).");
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
