package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One chain of an environment.
 *
 * @param name its chain id, unless it is given
 * @param multisig the addresses of its multisig, by their keys
 */
public record ChainEntry(
    Document.Value at,
    String name,
    ChainSelector selector,
    long chainId,
    ChainSelectors table,
    SendOptions options,
    @Nullable KeySource key,
    @Nullable Address deployer,
    Map<String, Document.Value> multisig) {
  public static final String SAFE = "safe";
  public static final String MCMS = "mcms";
  public static final String TIMELOCK = "timelock";
  public static final String MULTI_SEND = "multi_send";

  public Map<String, String> variables() {
    return Map.of(
        "chain", name, "chain_id", Long.toString(chainId), "chain_selector", selector.toString());
  }

  /** Returns a transaction's page at the chain's explorer. */
  public Optional<String> pageOf(String hash) {
    return at.get("explorer")
        .optional()
        .map(explorer -> explorer.json().isObject() ? explorer.get("url") : explorer)
        .map(url -> url.text().replaceFirst("/*$", "/tx/" + hash));
  }

  /** Returns the entry of a local chain that no file describes. */
  public static ChainEntry of(EvmChain chain) {
    return new ChainEntry(
        Document.parseJson("the test runtime", "{}").root(),
        Long.toString(chain.chainId()),
        chain.selector(),
        chain.chainId(),
        ChainSelectors.builtIn(),
        SendOptions.defaults(),
        null,
        null,
        Map.of());
  }

  /** Returns this entry for a local chain that takes its place in a test. */
  public ChainEntry standingFor(EvmChain chain) {
    return new ChainEntry(
        at, name, chain.selector(), chain.chainId(), table, options, null, null, multisig);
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
