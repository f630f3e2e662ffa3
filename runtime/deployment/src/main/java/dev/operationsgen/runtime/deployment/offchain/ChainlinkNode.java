package dev.operationsgen.runtime.deployment.offchain;

import java.util.List;
import java.util.Optional;

/**
 * A node as the distributor has it.
 *
 * @param publicKey that of its CSA key
 * @param workflowKey empty if it has none
 */
public record ChainlinkNode(
    String id,
    String name,
    String publicKey,
    boolean enabled,
    boolean connected,
    List<Label> labels,
    List<String> peerIds,
    String workflowKey,
    String version) {
  /** Copies the lists. */
  public ChainlinkNode {
    labels = List.copyOf(labels);
    peerIds = List.copyOf(peerIds);
  }

  /** Chooses nodes. All of its parts have to match, and an empty part matches every node. */
  public record Filter(
      List<String> ids,
      List<String> publicKeys,
      List<LabelSelector> labels,
      Optional<Boolean> enabled) {
    /** Copies the lists. */
    public Filter {
      ids = List.copyOf(ids);
      publicKeys = List.copyOf(publicKeys);
      labels = List.copyOf(labels);
    }

    /** Returns the filter that every node passes. */
    public static Filter all() {
      return new Filter(List.of(), List.of(), List.of(), Optional.empty());
    }

    /** Returns a copy for the nodes with these ids. */
    public Filter withIds(List<String> wanted) {
      return new Filter(wanted, publicKeys, labels, enabled);
    }

    /** Returns a copy for the nodes with these keys. */
    public Filter withPublicKeys(List<String> wanted) {
      return new Filter(ids, wanted, labels, enabled);
    }

    /** Returns a copy for the nodes whose labels pass all of these. */
    public Filter withLabels(LabelSelector... wanted) {
      return new Filter(ids, publicKeys, List.of(wanted), enabled);
    }

    /** Returns a copy for the enabled nodes, or for the disabled ones. */
    public Filter withEnabled(boolean wanted) {
      return new Filter(ids, publicKeys, labels, Optional.of(wanted));
    }

    /** Returns whether a node passes. */
    public boolean matches(ChainlinkNode node) {
      return (ids.isEmpty() || ids.contains(node.id()))
          && (publicKeys.isEmpty() || publicKeys.contains(node.publicKey()))
          && labels.stream().allMatch(selector -> selector.matches(node.labels()))
          && enabled.orElse(node.enabled()) == node.enabled();
    }
  }
}
