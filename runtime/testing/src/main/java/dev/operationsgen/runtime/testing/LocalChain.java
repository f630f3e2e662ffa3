package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.anvil.Anvil;
import dev.operationsgen.runtime.evm.internal.anvil.AnvilBinary;
import dev.operationsgen.runtime.evm.internal.anvil.DevAccounts;
import dev.operationsgen.runtime.evm.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.evm.internal.rpc.Redactor;
import dev.operationsgen.runtime.evm.internal.rpc.Rpc;
import dev.operationsgen.runtime.internal.tools.LocalNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chain that runs in an anvil process until it is closed.
 *
 * <p>anvil is taken from the system property {@code operationsgen.anvil}, the environment variable
 * {@code OPERATIONS_GEN_ANVIL}, the {@code PATH} or Foundry's folder. Failing those, a pinned
 * version is installed once with npm into {@code ~/.cache/operations-gen}.
 */
public final class LocalChain implements AutoCloseable {
  private static final int SIGNERS = 10;
  private static final BigInteger FUNDS = BigInteger.TEN.pow(22);

  private final LocalNode process;
  private final String url;
  private final ChainSelector selector;
  private final ChainSelectors selectors;
  private final Map<Address, EvmChain> connections = new ConcurrentHashMap<>();

  private LocalChain(LocalNode process, Builder settings) {
    this.process = process;
    this.url = process.awaitUrl();
    Rpc probe = new Rpc(List.of(new HttpTransport(url, Duration.ofSeconds(30))));
    long chainId = probe.chainId();
    probe.close();
    this.selector =
        settings.selector != null
            ? settings.selector
            : ChainSelectors.builtIn().selectorOf(chainId).orElse(new ChainSelector(chainId));
    this.selectors = ChainSelectors.builtIn().with(chainId, selector);
    settings.funded.forEach(account -> fund(account, FUNDS));
  }

  /** Starts a chain with chain id 31337 that mines each transaction at once. */
  public static LocalChain start() {
    return builder().start();
  }

  /** Begins the settings of a chain. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns one of the ten accounts that are funded on every local chain. They are anvil's own,
   * whose keys are public, and number 0 is the deployer.
   */
  public static Signer signer(int index) {
    return DevAccounts.signer(Objects.checkIndex(index, SIGNERS));
  }

  /** Returns the node's URL. */
  public String url() {
    return url;
  }

  /** Returns the deployer's connection, which is closed with this chain. */
  public EvmChain chain() {
    return chain(signer(0));
  }

  /** Returns a signer's connection, which is closed with this chain. */
  public EvmChain chain(Signer signer) {
    return connections.computeIfAbsent(
        signer.address(),
        address ->
            EvmChain.builder()
                .url(url)
                .signer(signer)
                .selectors(selectors)
                .selector(selector)
                .connect());
  }

  /** Sets an account's balance, in wei. */
  public void fund(Address account, BigInteger wei) {
    chain().request("anvil_setBalance", account.toString(), "0x" + wei.toString(16));
  }

  /** Moves the chain's clock forward, and mines a block. */
  public void advanceTime(Duration time) {
    new Anvil(chain()).advanceTime(time);
  }

  /** Stops anvil. */
  @Override
  public void close() {
    connections.values().forEach(EvmChain::close);
    process.close();
  }

  /** The settings of a local chain. */
  public static final class Builder {
    private final List<Address> funded = new ArrayList<>();
    private final Map<String, String> flags = new LinkedHashMap<>();
    private @Nullable ChainSelector selector;

    private Builder() {}

    /** Sets the chain id. By default it is the selector's, the forked chain's, or 31337. */
    public Builder chainId(long chainId) {
      flags.put("--chain-id", Long.toString(chainId));
      return this;
    }

    /**
     * Sets the selector. By default it is the chain id's, or for an unknown chain id that number
     * itself.
     */
    public Builder selector(ChainSelector own) {
      selector = own;
      return this;
    }

    /** Mines a block at this interval, in place of one for each transaction. */
    public Builder blockTime(Duration interval) {
      flags.put("--block-time", BigDecimal.valueOf(interval.toMillis(), 3).toPlainString());
      return this;
    }

    /** Sets the EVM version by anvil's name for it, such as {@code berlin} or {@code cancun}. */
    public Builder hardfork(String name) {
      flags.put("--hardfork", name);
      return this;
    }

    /** Gives 10,000 ether to further accounts. */
    public Builder fund(Address... accounts) {
      funded.addAll(List.of(accounts));
      return this;
    }

    /** Starts from the latest state of another node, to which nothing is ever sent. */
    public Builder fork(String rpcUrl) {
      flags.put("--fork-url", rpcUrl);
      return this;
    }

    /** Starts from the state of another node at a block. */
    public Builder fork(String rpcUrl, long blockNumber) {
      flags.put("--fork-block-number", Long.toString(blockNumber));
      return fork(rpcUrl);
    }

    /** Starts the chain, and returns once it answers. */
    public LocalChain start() {
      return startAll(List.of(this)).get(0);
    }

    /** Starts chains side by side; if one fails, none is left running. */
    static List<LocalChain> startAll(List<Builder> settings) {
      List<LocalNode> processes = new ArrayList<>();
      try {
        // In a new JVM, deriving the key takes as long as all the rest.
        Thread keys = new Thread(() -> signer(0), "anvil-keys");
        keys.setDaemon(true);
        keys.start();
        settings.forEach(each -> processes.add(each.launch()));
        return IntStream.range(0, settings.size())
            .mapToObj(i -> new LocalChain(processes.get(i), settings.get(i)))
            .toList();
      } catch (RuntimeException e) {
        processes.forEach(LocalNode::close);
        throw e;
      }
    }

    Builder copy() {
      Builder copy = new Builder();
      copy.funded.addAll(funded);
      copy.flags.putAll(flags);
      copy.selector = selector;
      return copy;
    }

    private LocalNode launch() {
      Map<String, String> all = new LinkedHashMap<>(flags);
      String fork = all.get("--fork-url");
      if (selector != null && fork == null && !all.containsKey("--chain-id")) {
        ChainSelector given = selector;
        long chainId =
            ChainSelectors.builtIn()
                .chainIdOf(given)
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "selector " + given + " is not a known one; set its chain id too"));
        all.put("--chain-id", Long.toString(chainId));
      }
      List<String> arguments =
          new ArrayList<>(fork == null ? List.of() : List.of("--no-storage-caching"));
      all.forEach((flag, value) -> arguments.add(flag + "=" + value));
      return AnvilBinary.start(arguments, Redactor.of(fork)::redact);
    }
  }
}
