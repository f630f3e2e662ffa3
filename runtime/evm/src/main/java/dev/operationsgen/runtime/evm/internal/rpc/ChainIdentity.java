package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.internal.Deadline;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Tells a chain from a reset or forked one with the same chain id. The keys here are stored. */
public final class ChainIdentity {
  private static final Duration LAG = Duration.ofSeconds(3);
  private static final int REORG_DEPTH = 128;

  private final Node node;

  public ChainIdentity(Node node) {
    this.node = node;
  }

  /** Returns the id of this run of a local node, or nothing on a real network. */
  public Optional<String> instance() {
    return node.ask(Eth.other("anvil_metadata"))
        .ifOffered()
        .or(() -> node.ask(Eth.other("hardhat_metadata")).ifOffered())
        .map(metadata -> metadata.path("instanceId").asText(""))
        .filter(id -> !id.isEmpty());
  }

  public Map<String, String> fingerprint() {
    Map<String, String> facts = new TreeMap<>();
    facts.put("chainId", Long.toString(node.rpc().chainId()));
    facts.put("instance", instance().orElse(""));
    long block = Math.max(0, node.ask(Eth.blockNumber()).require() - REORG_DEPTH);
    Answer<Optional<Block>> header = node.ask(Eth.header(Json.hex(block)));
    if (!isPruned(header) && header.require().isPresent()) {
      facts.put("block", Long.toString(block));
      facts.put("blockHash", header.require().get().hash().toHex());
    }
    return facts;
  }

  public static Map<String, String> checkpoint(Mined mined) {
    return Map.of(
        "block",
        Long.toString(mined.blockNumber()),
        "blockHash",
        mined.blockHash().toHex(),
        "transaction",
        mined.hash().toHex());
  }

  public boolean isOfAnotherInstance(Map<String, String> facts) {
    return facts.containsKey("instance") && !facts.get("instance").equals(instance().orElse(""));
  }

  public Optional<String> differenceFrom(Map<String, String> facts) {
    String chainId = Long.toString(node.rpc().chainId());
    if (!facts.getOrDefault("chainId", chainId).equals(chainId)) {
      return Optional.of("its chain id was " + facts.get("chainId") + " and is " + chainId);
    }
    if (isOfAnotherInstance(facts)) {
      // A node that answers nothing but errors has no instance either.
      node.ask(Eth.blockNumber()).require();
      return Optional.of(
          "the local node has been restarted since, or one of the two chains is a fork");
    }
    if (facts.containsKey("block") && !Deadline.after(LAG).await(() -> holds(facts))) {
      return Optional.of("block " + facts.get("block") + " is no longer " + facts.get("blockHash"));
    }
    if (facts.containsKey("transaction")) {
      node.horizon().reach(Long.parseLong(facts.get("block")));
    }
    return Optional.empty();
  }

  /**
   * A reorg that mined the transaction again in another block has lost nothing. A node that has
   * pruned the block cannot tell, which is no difference either.
   */
  private boolean holds(Map<String, String> facts) {
    long number = Long.parseLong(facts.get("block"));
    Answer<Optional<Block>> header = node.ask(Eth.header(Json.hex(number)));
    if (isPruned(header)) {
      return true;
    }
    Optional<String> hash = header.require().map(block -> block.hash().toHex());
    if (hash.isEmpty()) {
      // Some nodes answer null for a block that they have pruned.
      return node.ask(Eth.blockNumber()).require() >= number + REORG_DEPTH;
    }
    String transaction = facts.get("transaction");
    return hash.get().equals(facts.get("blockHash"))
        || (transaction != null
            && node.ask(Eth.receipt(transaction)).require().filter(Mined::succeeded).isPresent());
  }

  private static boolean isPruned(Answer<?> answer) {
    return answer.error().filter(error -> error.means(Meaning.PRUNED)).isPresent();
  }
}
