package dev.operationsgen.runtime.solana.internal.send;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.rpc.Rpc;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/** What the nodes can prove of a transaction that one of them has not found. */
sealed interface Fate {
  /**
   * The blocks behind its blockhash's that can take a transaction: 150, and one more since age is
   * counted from the parent.
   */
  int WINDOW = 151;

  /** A block may yet take it. */
  record Alive() implements Fate {}

  record Landed(Cluster.Status status) implements Fate {}

  record Dead() implements Fate {}

  /** It has expired, and no node can show that it did not land before. */
  record Unproven(String why) implements Fate {}

  /**
   * It is dead only if the finalized height is past its last, and then one node which has that
   * slot, and every block that could have taken it, does not find it.
   */
  static Fate of(
      Cluster cluster,
      Cluster.Tip finalized,
      String signature,
      long signedAt,
      long lastValidHeight) {
    if (finalized.height() <= lastValidHeight) {
      return new Alive();
    }
    List<Fate> fates =
        cluster
            .rpc
            .askEach(
                List.of(
                    Cluster.statusCall(List.of(signature)),
                    Rpc.Call.of("getFirstAvailableBlock"),
                    Rpc.Call.of("minimumLedgerSlot"),
                    Rpc.Call.of("getBlocksWithLimit", signedAt + 1, WINDOW)))
            .stream()
            .map(
                replies ->
                    byOneNode(
                        replies,
                        finalized.slot(),
                        signedAt,
                        slot -> cluster.isAtHeight(slot, lastValidHeight + 1)))
            .toList();
    return Stream.of(Landed.class, Dead.class, Unproven.class)
        .flatMap(kind -> fates.stream().filter(kind::isInstance))
        .findFirst()
        .orElse(new Unproven("no node answers a batch of requests"));
  }

  private static Fate byOneNode(
      List<JsonNode> replies, long finalizedSlot, long signedAt, LongPredicate endsWindow) {
    JsonNode status = replies.get(0).at("/result/value/0");
    Optional<Cluster.Status> found = Cluster.status(status);
    JsonNode first = replies.get(1).path("result");
    // Beyond its own ledger a node asks long-term storage, and gives a failure there as "not
    // found".
    JsonNode ownLedger = replies.get(2).path("result");
    JsonNode lastBlock = replies.get(3).path("result").path(WINDOW - 1);
    if (found.isPresent()) {
      return new Landed(found.get());
    } else if (!status.isNull() || !first.isIntegralNumber() || !ownLedger.isIntegralNumber()) {
      return new Unproven("the node does not search its history, or say how far that goes");
    } else if (replies.get(0).at("/result/context/slot").asLong(-1) < finalizedSlot) {
      return new Unproven("the node is behind");
    } else if (Math.max(first.asLong(), ownLedger.asLong()) > signedAt) {
      return new Unproven("the node's own history does not reach back to slot " + signedAt);
    }
    // A node that has restarted from a snapshot lacks blocks in the middle, and so its list ends
    // too high.
    return lastBlock.isIntegralNumber() && endsWindow.test(lastBlock.asLong())
        ? new Dead()
        : new Unproven("the node does not show every block since slot " + signedAt);
  }
}
