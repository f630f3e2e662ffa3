package dev.operationsgen.runtime.evm.internal;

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
  Optional<String> instance() {
    return node.optional("anvil_metadata")
        .or(() -> node.optional("hardhat_metadata"))
        .map(metadata -> metadata.path("instanceId").asText(""))
        .filter(id -> !id.isEmpty());
  }

  public Map<String, String> fingerprint() {
    Map<String, String> facts = new TreeMap<>();
    facts.put("chainId", Long.toString(node.rpc().chainId()));
    facts.put("instance", instance().orElse(""));
    long block = Math.max(0, node.blockNumber() - REORG_DEPTH);
    node.blockHash(block)
        .ifPresent(
            hash -> facts.putAll(Map.of("block", Long.toString(block), "blockHash", hash.toHex())));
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

  public Optional<String> differenceFrom(Map<String, String> facts) {
    String chainId = Long.toString(node.rpc().chainId());
    if (!facts.getOrDefault("chainId", chainId).equals(chainId)) {
      return Optional.of("its chain id was " + facts.get("chainId") + " and is " + chainId);
    }
    if (facts.containsKey("instance") && !facts.get("instance").equals(instance().orElse(""))) {
      return Optional.of(
          "it was written against another run of a local node, or one of the two is a fork");
    }
    if (facts.containsKey("block") && !Deadline.after(LAG).await(() -> holds(facts))) {
      return Optional.of("block " + facts.get("block") + " is no longer " + facts.get("blockHash"));
    }
    return Optional.empty();
  }

  /** A reorg that mined the transaction again in another block has lost nothing. */
  private boolean holds(Map<String, String> facts) {
    String transaction = facts.get("transaction");
    return node.blockHash(Long.parseLong(facts.get("block")))
            .filter(hash -> hash.toHex().equals(facts.get("blockHash")))
            .isPresent()
        || (transaction != null && node.receipt(transaction).filter(Mined::succeeded).isPresent());
  }
}
