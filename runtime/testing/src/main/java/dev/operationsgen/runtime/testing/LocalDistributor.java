package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.deployment.internal.offchain.MemoryDistributor;
import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A Job Distributor in memory, with the side that nodes and their operators have. Its enabled nodes
 * are those of the runtime's environment.
 */
public final class LocalDistributor {
  final MemoryDistributor memory = new MemoryDistributor("");
  private final List<EvmChain> chains;

  LocalDistributor(List<EvmChain> chains) {
    this.chains = chains;
  }

  /**
   * Returns what an environment reaches. A change through it is no step, so each proposal adds a
   * revision.
   */
  public JobDistributor client() {
    return memory;
  }

  /**
   * Adds a connected node whose id is its name. It has OCR2 keys, made from that name, for each of
   * the runtime's chains.
   */
  public ChainlinkNode addNode(String name, Label... labels) {
    return add(name, "", labels);
  }

  /** Like {@link #addNode}, for a bootstrap node that listens at {@code host:port}. */
  public ChainlinkNode addBootstrapNode(String name, String address, Label... labels) {
    if (address.isBlank()) {
      throw new IllegalArgumentException("a bootstrap node needs an address");
    }
    return add(name, address, labels);
  }

  /**
   * Returns the key of an added node's signer and transmitter, for a test that makes reports. It is
   * public.
   */
  public static Signer signer(String name) {
    return Signer.fromPrivateKey(hex(name, "signer"));
  }

  private ChainlinkNode add(String name, String address, Label... labels) {
    String peerId = "p2p_" + peerIdOf(hex(name, "peer"));
    ChainlinkNode node =
        new ChainlinkNode(
            name, name, hex(name, "csa"), true, true, List.of(labels), List.of(peerId), "", "");
    if (name.isBlank() || !memory.adopt(node)) {
      throw new IllegalArgumentException(
          "a node needs a name that no other has, not '" + name + "'");
    }
    String account = signer(name).address().toString();
    ChainConfig.Ocr ocr =
        new ChainConfig.Ocr(
            !address.isEmpty(),
            peerId,
            address,
            hex(name, "bundle"),
            hex(name, "config"),
            hex(name, "offchain"),
            account.substring(2).toLowerCase(Locale.ROOT),
            "",
            List.of(),
            "");
    chains.forEach(
        chain ->
            report(
                new ChainConfig(
                    name,
                    "evm",
                    Long.toString(chain.chainId()),
                    account,
                    "",
                    account,
                    false,
                    Optional.empty(),
                    Optional.of(ocr))));
    return node;
  }

  private static String hex(String name, String use) {
    return Bytes.utf8(use + " of " + name).keccak256().toHex().substring(2);
  }

  /**
   * An Ed25519 key as libp2p writes it: an identity multihash in base 58, whose first byte is zero.
   */
  private static String peerIdOf(String key) {
    String digits = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    BigInteger base = BigInteger.valueOf(digits.length());
    StringBuilder text = new StringBuilder();
    for (BigInteger rest = new BigInteger("2408011220" + key, 16);
        rest.signum() > 0;
        rest = rest.divide(base)) {
      text.append(digits.charAt(rest.mod(base).intValue()));
    }
    return text.append(digits.charAt(0)).reverse().toString();
  }

  /** Has a node report a chain, in the place of what it has reported of that one before. */
  public void report(ChainConfig config) {
    memory.report(config);
  }

  /** Approves the newest proposal of a job, as its operator would. */
  public JobProposal approve(String jobId) {
    return memory.decide(jobId, JobProposal.Status.APPROVED);
  }

  /** Rejects the newest proposal of a job. */
  public JobProposal reject(String jobId) {
    return memory.decide(jobId, JobProposal.Status.REJECTED);
  }

  List<String> nodeIds() {
    return memory.listNodes(ChainlinkNode.Filter.all().withEnabled(true)).stream()
        .map(ChainlinkNode::id)
        .toList();
  }
}
