package dev.operationsgen.runtime.deployment.offchain;

import java.util.List;
import java.util.Optional;

/**
 * What a node has reported of one chain. A text that it has not reported is empty.
 *
 * @param family such as {@code evm} or {@code solana}; a number for one that this release lacks
 * @param chainId in the family's own terms, and not a selector
 * @param account the address from which the node sends
 * @param ocr1 absent unless it is enabled, as is {@code ocr2}
 */
public record ChainConfig(
    String nodeId,
    String family,
    String chainId,
    String account,
    String accountPublicKey,
    String admin,
    boolean fluxMonitor,
    Optional<Ocr> ocr1,
    Optional<Ocr> ocr2) {
  /**
   * A node's part in offchain reporting. The keys are in hex.
   *
   * @param multiaddr where a bootstrap node listens
   * @param plugins of {@code commit}, {@code execute}, {@code median}, {@code mercury} and {@code
   *     rebalancer}
   */
  public record Ocr(
      boolean bootstrap,
      String peerId,
      String multiaddr,
      String keyBundleId,
      String configPublicKey,
      String offchainPublicKey,
      String signingAddress,
      String signingPublicKey,
      List<String> plugins,
      String forwarder) {
    /** Copies the list. */
    public Ocr {
      plugins = List.copyOf(plugins);
    }
  }
}
