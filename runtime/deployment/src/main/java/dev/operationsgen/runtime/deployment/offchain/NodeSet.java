package dev.operationsgen.runtime.deployment.offchain;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Printable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.TreeMap;

/** What a contract's config or a view needs to know of an environment's nodes, in their order. */
public record NodeSet(List<Member> members) {
  /** Copies the list. */
  public NodeSet {
    members = List.copyOf(members);
  }

  /**
   * One node.
   *
   * @param publicKey that of its CSA key
   * @param peerId without {@code p2p_}, as contracts and job specs take it
   * @param bootstrapAddress the host and port of a bootstrap node
   * @param chains none for a bootstrap node
   */
  public record Member(
      String id,
      String name,
      String publicKey,
      List<Label> labels,
      String peerId,
      Optional<String> bootstrapAddress,
      String admin,
      Map<ChainSelector, Keys> chains) {
    /** Copies the collections. */
    public Member {
      labels = List.copyOf(labels);
      chains = Collections.unmodifiableMap(new TreeMap<>(chains));
    }

    /**
     * Returns its keys for one chain.
     *
     * @throws NoSuchElementException if it has reported none
     */
    public Keys on(ChainSelector chain) {
      Keys keys = chains.get(chain);
      if (keys == null) {
        throw new NoSuchElementException(
            "node "
                + Printable.of(id)
                + " has no OCR2 keys for chain "
                + chain
                + (bootstrapAddress.isPresent()
                    ? ", since it is a bootstrap node"
                    : "; it has them for " + chains.keySet()));
      }
      return keys;
    }
  }

  /**
   * A node's OCR2 keys for one chain.
   *
   * @param signer the address or key by which contracts know its signatures
   * @param transmitter the account from which it sends reports
   */
  public record Keys(
      String keyBundleId,
      Bytes offchainPublicKey,
      Bytes configPublicKey,
      Bytes signer,
      String transmitter) {
    /** Returns the signer on an EVM chain. */
    public Address signerAddress() {
      return Address.of(signer.toHex());
    }

    /** Returns the transmitter on an EVM chain. */
    public Address transmitterAddress() {
      return Address.of(transmitter);
    }
  }

  /** Returns the nodes that are not bootstrap nodes. */
  public List<Member> oracles() {
    return members.stream().filter(member -> member.bootstrapAddress().isEmpty()).toList();
  }

  /**
   * Returns {@code peerId@host:port} of each bootstrap node, as {@code p2pv2Bootstrappers} takes
   * it.
   */
  public List<String> bootstrappers() {
    return members.stream()
        .flatMap(member -> member.bootstrapAddress().map(at -> member.peerId() + "@" + at).stream())
        .toList();
  }
}
