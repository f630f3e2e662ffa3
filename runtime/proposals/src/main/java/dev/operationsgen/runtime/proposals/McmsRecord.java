package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.EventLog;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.util.List;
import java.util.Set;

/** What a multisig shows of one proposal's operations. */
final class McmsRecord {
  private final Commitment commitment;
  private final EvmChain chain;
  private final MultisigAbi.Metadata metadata;
  private final BoundContract multisig;

  McmsRecord(McmsProposal proposal, EvmChain chain) {
    this.commitment = proposal.commitment();
    this.chain = chain;
    this.metadata = commitment.metadataOf(chain);
    this.multisig = MultisigAbi.CONTRACT.at(chain, metadata.multiSig());
  }

  Standing standing(long fromBlock) {
    List<MultisigAbi.Op> own = commitment.operationsOn(chain.selector());
    long opCount = MultisigAbi.opCount(multisig);
    List<MultisigAbi.Op> passed = own.stream().filter(op -> op.nonce() < opCount).toList();
    int done = passed.size();
    if (done > 0 && !isCurrentRoot()) {
      // Another proposal may have made the very same calls under these numbers.
      done = wasEverSet() ? logged(passed, fromBlock) : 0;
    }
    if (done == own.size()) {
      return Standing.of(Standing.Stage.EXECUTED, done);
    } else if (done < passed.size()) {
      return Standing.of(Standing.Stage.SUPERSEDED, done);
    }
    boolean hasExpired = Standing.now(chain).getEpochSecond() > commitment.root.validUntil();
    return hasExpired
        ? Standing.of(Standing.Stage.EXPIRED, done)
        : Standing.of(Standing.Stage.WAITING, done)
            .waitingAt(
                new Standing.Numbers(opCount, metadata.preOpCount(), metadata.postOpCount()));
  }

  /** The first thing that a multisig asks of a root is whether it has had it before. */
  boolean wasEverSet() {
    MultisigAbi.SetRoot unsigned =
        new MultisigAbi.SetRoot(
            commitment.root.root(), commitment.root.validUntil(), metadata, List.of(), List.of());
    try {
      multisig.write(MultisigAbi.SET_ROOT, unsigned).simulate();
      return false;
    } catch (RevertException e) {
      return e.error(MultisigAbi.ALREADY_SEEN).isPresent();
    }
  }

  boolean isCurrentRoot() {
    return MultisigAbi.root(multisig).call().equals(commitment.root);
  }

  /** Counts those that the multisig has logged, since another root's have the same numbers. */
  int logged(List<MultisigAbi.Op> operations, long fromBlock) {
    Set<MultisigAbi.Executed> executed = Set.copyOf(logged(fromBlock));
    return (int)
        operations.stream()
            .filter(op -> executed.contains(new MultisigAbi.Executed(op.nonce(), op.call())))
            .count();
  }

  List<MultisigAbi.Executed> logged(long fromBlock) {
    return multisig.events(MultisigAbi.OP_EXECUTED).fromBlock(fromBlock).list().stream()
        .map(EventLog::event)
        .toList();
  }
}
