package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.EventLog;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;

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
    boolean isCurrent = isCurrentRoot();
    // It is asked twice, since somebody may set the root between the questions.
    boolean isReplaced = !isCurrent && wasEverSet() && !isCurrentRoot();
    if (done > 0 && !isCurrent) {
      // Another proposal may have made the very same calls under these numbers.
      done = isReplaced ? logged(passed, fromBlock) : 0;
    }
    if (done == own.size()) {
      return Standing.of(Standing.Stage.EXECUTED, done);
    } else if (done < passed.size() || (isReplaced && !hasExpired())) {
      return Standing.of(Standing.Stage.SUPERSEDED, done);
    }
    return hasExpired()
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

  private boolean hasExpired() {
    return Standing.now(chain).getEpochSecond() > commitment.root.validUntil();
  }

  /** Counts those that the multisig has logged, since another root's have the same numbers. */
  int logged(List<MultisigAbi.Op> operations, long fromBlock) {
    Set<MultisigAbi.Executed> executed = Set.copyOf(logs(fromBlock).own());
    return (int)
        operations.stream()
            .filter(op -> executed.contains(new MultisigAbi.Executed(op.nonce(), op.call())))
            .count();
  }

  /**
   * What a multisig has logged.
   *
   * @param own the operations that it has not run under another root
   * @param setIn the block in which it has got this one
   */
  record Logs(List<MultisigAbi.Executed> all, List<MultisigAbi.Executed> own, OptionalLong setIn) {}

  Logs logs(long fromBlock) {
    List<EventLog<MultisigAbi.Executed>> operations =
        multisig.events(MultisigAbi.OP_EXECUTED).fromBlock(fromBlock).list();
    NavigableMap<Log, Boolean> isOwnFrom =
        new TreeMap<>(Comparator.comparingLong(Log::blockNumber).thenComparingLong(Log::logIndex));
    for (var set : multisig.events(MultisigAbi.NEW_ROOT).fromBlock(fromBlock).list()) {
      isOwnFrom.put(
          set.log(),
          commitment.root.equals(
              new MultisigAbi.Root(set.event().root(), set.event().validUntil())));
    }
    return new Logs(
        operations.stream().map(EventLog::event).toList(),
        operations.stream()
            .filter(
                each ->
                    Optional.ofNullable(isOwnFrom.lowerEntry(each.log()))
                        .map(Map.Entry::getValue)
                        .orElse(true))
            .map(EventLog::event)
            .toList(),
        isOwnFrom.entrySet().stream()
            .filter(Map.Entry::getValue)
            .mapToLong(set -> set.getKey().blockNumber())
            .findFirst());
  }
}
