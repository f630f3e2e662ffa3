package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one block of one chain proves that a proposal has not done, and never will. */
final class Remains {
  private final McmsProposal proposal;
  private final EvmChain chain;
  private final long fromBlock;
  private final McmsRecord record;
  private final List<MultisigAbi.Op> operations;
  private final long block;
  private final long opCount;
  private final boolean isCurrentRoot;

  Remains(McmsProposal proposal, EvmChain chain, long fromBlock) {
    BoundContract multisig = MultisigAbi.CONTRACT.at(chain, proposal.multisig(chain.selector()));
    long head = chain.blockNumber();
    this.proposal = proposal;
    this.chain = chain;
    this.fromBlock = fromBlock;
    this.record = new McmsRecord(proposal, chain);
    this.operations = proposal.commitment().operationsOn(chain.selector());
    this.block = head;
    this.opCount = MultisigAbi.opCount(multisig, read -> read.call(head));
    this.isCurrentRoot = MultisigAbi.root(multisig).call(head).equals(proposal.commitment().root);
  }

  boolean isCurrentRoot() {
    return isCurrentRoot;
  }

  /** Returns none if it has finished, or may still. */
  List<Batch> batches() {
    if (operations.isEmpty() || isInItsTimelock()) {
      return List.of();
    }
    long first = operations.get(0).nonce();
    McmsRecord.Logs logs =
        isCurrentRoot || (opCount <= first && !record.wasEverSet())
            ? new McmsRecord.Logs(List.of(), List.of(), OptionalLong.empty())
            : record.logs(fromBlock);
    List<MultisigAbi.Executed> since =
        isCurrentRoot || opCount <= first ? List.of() : since(first, logs);
    int done = isCurrentRoot ? (int) (opCount - first) : ownAmong(since, logs);
    // A multisig never takes a root a second time.
    boolean isReplaced = logs.setIn().stream().anyMatch(set -> set <= block);
    if (done == operations.size() || (opCount <= first + done && !isReplaced && !hasExpired())) {
      return List.of();
    }
    List<Batch> left =
        proposal.batches().stream()
            .filter(batch -> batch.chainSelector().equals(chain.selector()))
            .skip(done)
            .toList();
    requireNoCopyAmong(since.stream().skip(done).toList(), done, left.get(0));
    requireRunAhead(done, left.get(0));
    return left;
  }

  /** Another proposer may have scheduled the same batches. */
  private boolean isInItsTimelock() {
    return proposal instanceof TimelockProposal timelocked
        && timelocked.action() == TimelockProposal.Action.SCHEDULE
        && timestamps(timelocked).noneMatch(BigInteger.ZERO::equals);
  }

  private Stream<BigInteger> timestamps(TimelockProposal timelocked) {
    return timelocked.queuedOn(chain.selector()).stream()
        .map(batch -> McmsExecution.readyAt(chain, timelocked.timelock(chain.selector()), batch));
  }

  /**
   * A node's last block may be old where it is a local one, whose next will have our clock's time.
   */
  private boolean hasExpired() {
    Node node = Connections.node(chain);
    return node.ask(Eth.header(Json.hex(block)))
            .require()
            .filter(it -> it.time().isAfter(proposal.validUntil()))
            .isPresent()
        || (node.isLocal() && Instant.now().isAfter(proposal.validUntil().plusSeconds(1)));
  }

  private List<MultisigAbi.Executed> since(long first, McmsRecord.Logs logs) {
    List<MultisigAbi.Executed> logged =
        logs.all().stream()
            .filter(each -> each.nonce() >= first && each.nonce() < opCount)
            .toList();
    if (logged.size() != opCount - first) {
      throw refusal(
          "the node's logs do not show all that the multisig has run since; ask another node");
    }
    return logged;
  }

  private int ownAmong(List<MultisigAbi.Executed> since, McmsRecord.Logs logs) {
    return since.isEmpty() || !record.wasEverSet()
        ? 0
        : (int)
            IntStream.range(0, Math.min(since.size(), operations.size()))
                .takeWhile(
                    i ->
                        logs.own().contains(since.get(i))
                            && since.get(i).call().equals(operations.get(i).call()))
                .count();
  }

  /** A renewal that another journal has made would have begun with the same call. */
  private void requireNoCopyAmong(List<MultisigAbi.Executed> others, int done, Batch next) {
    Set<Transaction> forms = new HashSet<>(Set.of(operations.get(done).call()));
    if (proposal instanceof TimelockProposal timelocked) {
      forms.add(timelocked.asFirstOperation(next));
    }
    for (MultisigAbi.Executed other : others) {
      if (forms.contains(other.call())) {
        throw refusal(
            "the multisig has made its next call as operation "
                + other.nonce()
                + ", under another root. If it is meant once more, propose it anew.");
      }
    }
  }

  /** A renewal's first batch has no predecessor, so a timelock would not keep it behind these. */
  private void requireRunAhead(int done, Batch next) {
    if (done > 0 && proposal instanceof TimelockProposal timelocked) {
      if (timelocked.action() == TimelockProposal.Action.CANCEL) {
        throw refusal(
            "it has cancelled some of its batches, and a file cannot name the rest without those");
      } else if (timelocked.action() == TimelockProposal.Action.SCHEDULE
          && !timestamps(timelocked).limit(done).allMatch(TimelockAbi.DONE::equals)) {
        throw refusal(
            "it has scheduled some of its batches, which have to be executed before the rest is renewed");
      } else if (timelocked.action() == TimelockProposal.Action.SCHEDULE
          && McmsExecution.readyAt(
                      chain, timelocked.timelock(chain.selector()), timelocked.asFirst(next))
                  .signum()
              > 0) {
        throw refusal(
            "its next batch equals one that has run, and the timelock would take it for that one. Propose the rest anew.");
      }
    }
  }

  private OperationException refusal(String why) {
    return new UnrecoverableException(
        "the proposal cannot be renewed on chain " + chain.selector() + ": " + why);
  }
}
