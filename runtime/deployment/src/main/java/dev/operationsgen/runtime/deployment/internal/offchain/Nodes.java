package dev.operationsgen.runtime.deployment.internal.offchain;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.LabelSelector;
import dev.operationsgen.runtime.deployment.offchain.NodeSet;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.Printable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Looks up the nodes that an environment lists. */
public final class Nodes {
  private static final String PEER = "p2p_";
  private static final int KEY_SIZE = 32;

  private Nodes() {}

  /**
   * Returns those that the distributor has, by the ids given. As in Go, a peer id finds a node by
   * its label.
   */
  public static Map<String, ChainlinkNode> known(JobDistributor distributor, List<String> ids) {
    List<String> own = ids.stream().filter(id -> !id.startsWith(PEER)).toList();
    Map<String, ChainlinkNode> found = new HashMap<>();
    if (!own.isEmpty()) {
      distributor
          .listNodes(ChainlinkNode.Filter.all().withIds(own))
          .forEach(node -> found.put(node.id(), node));
    }
    for (String peer : ids.stream().filter(id -> id.startsWith(PEER)).toList()) {
      List<ChainlinkNode> labelled =
          distributor.listNodes(
              ChainlinkNode.Filter.all().withLabels(LabelSelector.is("p2p_id", peer)));
      List<ChainlinkNode> enabled = labelled.stream().filter(ChainlinkNode::enabled).toList();
      if (enabled.size() > 1) {
        throw new JobDistributorException(
            "several nodes have the label p2p_id=" + Printable.of(peer) + "; name one by its id");
      }
      Stream.concat(enabled.stream(), labelled.stream())
          .findFirst()
          .ifPresent(node -> found.put(peer, node));
    }
    return found;
  }

  /** Returns all of them in order, since leaving one out would change a quorum in silence. */
  public static List<ChainlinkNode> find(JobDistributor distributor, List<String> ids) {
    Map<String, ChainlinkNode> found = known(distributor, ids);
    List<String> unknown = ids.stream().filter(id -> !found.containsKey(id)).toList();
    if (!unknown.isEmpty()) {
      throw new JobDistributorException.NotFound(
          "the Job Distributor has no node " + Printable.of(String.join(", ", unknown)));
    }
    return ids.stream().map(id -> requireNonNull(found.get(id))).distinct().toList();
  }

  public static List<ChainlinkNode> requireEnabled(List<ChainlinkNode> nodes) {
    for (ChainlinkNode node : nodes) {
      if (!node.enabled()) {
        throw wrong(node, "is disabled; enable it, or take it out of the environment's nodes");
      }
    }
    return nodes;
  }

  /**
   * Returns their summary.
   *
   * @param chains whose selectors count before the built-in ones
   */
  public static NodeSet summary(
      JobDistributor distributor, List<String> ids, List<EvmChain> chains) {
    List<ChainlinkNode> nodes = requireEnabled(find(distributor, ids));
    Map<String, List<ChainConfig>> configs =
        distributor.listChainConfigs(nodes.stream().map(ChainlinkNode::id).toList()).stream()
            .filter(
                config -> config.family().equals("evm") && config.chainId().matches("\\d{1,18}"))
            .collect(Collectors.groupingBy(ChainConfig::nodeId));
    return new NodeSet(
        nodes.stream()
            .map(node -> member(node, configs.getOrDefault(node.id(), List.of()), chains))
            .toList());
  }

  private static NodeSet.Member member(
      ChainlinkNode node, List<ChainConfig> configs, List<EvmChain> chains) {
    ChainConfig first =
        configs.stream()
            .filter(config -> config.ocr2().filter(ocr -> !ocr.peerId().isEmpty()).isPresent())
            .findFirst()
            .orElseThrow(
                () ->
                    wrong(
                        node,
                        "has reported no EVM chain with OCR2, so its peer id and keys are not known"));
    ChainConfig.Ocr peer = first.ocr2().orElseThrow();
    Map<ChainSelector, NodeSet.Keys> keys = new HashMap<>();
    for (ChainConfig config : configs) {
      selectorOf(Long.parseLong(config.chainId()), chains)
          .ifPresent(
              selector ->
                  config
                      .ocr2()
                      .filter(ocr -> !ocr.bootstrap() && !peer.bootstrap())
                      .ifPresent(ocr -> keys.put(selector, keys(node, config, ocr))));
    }
    return new NodeSet.Member(
        node.id(),
        node.name(),
        node.publicKey(),
        node.labels(),
        peer.peerId().replaceFirst("^" + PEER, ""),
        peer.bootstrap() ? Optional.of(addressOf(node, peer)) : Optional.empty(),
        first.admin(),
        keys);
  }

  private static Optional<ChainSelector> selectorOf(long chainId, List<EvmChain> chains) {
    return chains.stream()
        .filter(chain -> chain.chainId() == chainId)
        .map(EvmChain::selector)
        .findFirst()
        .or(() -> ChainSelectors.builtIn().selectorOf(chainId));
  }

  /** Some operators write the whole locator there. */
  private static String addressOf(ChainlinkNode node, ChainConfig.Ocr peer) {
    if (peer.multiaddr().isBlank()) {
      throw wrong(node, "is a bootstrap node, and has reported no address");
    }
    return peer.multiaddr().strip().replaceFirst("^.*@", "");
  }

  private static NodeSet.Keys keys(ChainlinkNode node, ChainConfig config, ChainConfig.Ocr ocr) {
    String where = " for chain id " + config.chainId();
    return new NodeSet.Keys(
        ocr.keyBundleId(),
        hex(node, "offchain key" + where, ocr.offchainPublicKey(), KEY_SIZE),
        hex(node, "config key" + where, ocr.configPublicKey(), KEY_SIZE),
        hex(node, "signing address" + where, ocr.signingAddress(), Address.ZERO.toBytes().size()),
        config.account());
  }

  /** A node's own screens put a name such as {@code ocr2off_evm_} before a key. */
  private static Bytes hex(ChainlinkNode node, String what, String text, int size) {
    String digits = text.replaceFirst("^(0x|ocr2[a-z]+_evm_)", "");
    if (!digits.matches("\\p{XDigit}{" + 2 * size + "}")) {
      throw wrong(node, "has reported no " + what + " of " + size + " bytes in hex");
    }
    return Bytes.fromHex("0x" + digits);
  }

  private static JobDistributorException wrong(ChainlinkNode node, String why) {
    return new JobDistributorException(
        Printable.of("node " + node.id() + " (" + node.name() + ") ") + why);
  }
}
