package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.SolanaOptions;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One chain of an environment.
 *
 * @param name its chain id or its cluster's name, unless it is given
 * @param multisig the addresses of its multisig, by their keys
 */
public record ChainEntry(
    Document.Value at,
    String name,
    ChainSelector selector,
    Family family,
    Map<String, Document.Value> multisig) {
  public static final String SAFE = "safe";
  public static final String MCMS = "mcms";
  public static final String TIMELOCK = "timelock";
  public static final String MULTI_SEND = "multi_send";

  public static final String VAULT = "vault";

  public boolean isSolana() {
    return family instanceof Family.Solana;
  }

  /** Returns false for a test runtime's chain that stands for none of an environment. */
  public boolean isInAFile() {
    return !at.json().isEmpty();
  }

  /** Throws for a chain of another family. */
  public Family.Evm evm() {
    if (family instanceof Family.Evm evm) {
      return evm;
    }
    throw new IllegalArgumentException(
        "chain " + name + " is Solana's, and this needs an EVM chain");
  }

  public long chainId() {
    return evm().chainId();
  }

  /**
   * Returns the number by which journals name it: its chain id, or where it has none, its selector.
   */
  public String number() {
    return isSolana() ? selector.toString() : Long.toString(chainId());
  }

  public Map<String, String> variables() {
    return Map.of(
        "chain",
        name,
        "chain_id",
        isSolana() ? "" : number(),
        "chain_selector",
        selector.toString());
  }

  /** Returns a transaction's page at the chain's explorer. */
  public Optional<String> pageOf(String hash) {
    return at.get("explorer")
        .optional()
        .map(explorer -> explorer.json().isObject() ? explorer.get("url") : explorer)
        .map(url -> url.text().replaceFirst("/*$", "/tx/" + hash));
  }

  /** Returns the entry of a local chain that no file describes. */
  public static ChainEntry of(Chain chain) {
    return new ChainEntry(
        Document.parseJson("the test runtime", "{}").root(),
        chain instanceof EvmChain evm
            ? Long.toString(evm.chainId())
            : SolanaReader.nameOf(chain.selector()),
        chain.selector(),
        familyOf(chain),
        Map.of());
  }

  /** Returns this entry for a local chain that takes its place in a test. */
  public ChainEntry standingFor(Chain chain) {
    return new ChainEntry(at, name, chain.selector(), familyOf(chain), multisig);
  }

  private static Family familyOf(Chain chain) {
    return chain instanceof EvmChain evm
        ? new Family.Evm(
            evm.chainId(), ChainSelectors.builtIn(), SendOptions.defaults(), null, null)
        : new Family.Solana(
            SolanaOptions.defaults(), Optional.empty(), Optional.empty(), Optional.empty());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ChainEntry that && selector.equals(that.selector);
  }

  @Override
  public int hashCode() {
    return selector.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
