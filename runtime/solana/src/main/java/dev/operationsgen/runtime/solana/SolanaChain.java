package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.solana.internal.Clusters;
import dev.operationsgen.runtime.solana.internal.SolanaConnection;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.solana.internal.rpc.Rpc;
import dev.operationsgen.runtime.solana.internal.rpc.Transport;
import dev.operationsgen.runtime.solana.internal.send.Sender;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one Solana cluster, perhaps with the keypair that pays. It is safe for several
 * threads.
 */
public final class SolanaChain extends SolanaConnection implements Chain {

  private static final String GENESIS = "chainId";

  final Cluster cluster;
  final Settings settings;
  private final ChainSelector selector;
  private final @Nullable Keypair payer;

  private SolanaChain(Builder builder, List<Transport> nodes) {
    this.settings = builder.options.settings;
    this.cluster = new Cluster(new Rpc(nodes, settings.timeoutOrUsual()));
    this.selector = Clusters.selectorOf(cluster.rpc.genesis(), builder.selector);
    this.payer = builder.payer;
  }

  /** Connects for reading. */
  public static SolanaChain connect(String url) {
    return builder().url(url).connect();
  }

  /** Connects with the keypair that pays and signs. */
  public static SolanaChain connect(String url, Keypair payer) {
    return builder().url(url).signer(payer).connect();
  }

  /** Begins the settings of a connection. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  protected Cluster cluster() {
    return cluster;
  }

  @Override
  public ChainSelector selector() {
    return selector;
  }

  /** Returns the account that pays, if it has a keypair. */
  public Optional<PublicKey> signerAddress() {
    return Optional.ofNullable(payer).map(Keypair::publicKey);
  }

  @Override
  public String account() {
    return signerAddress().map(PublicKey::toString).orElse("");
  }

  Keypair requirePayer() {
    if (payer == null) {
      throw new IllegalStateException(
          this + " was connected without a keypair, so it cannot write");
    }
    return payer;
  }

  Sender newSender() {
    return new Sender(cluster, SolanaInternals.watchOf(this));
  }

  /** Returns an account's lamports. */
  public long balanceOf(PublicKey account) {
    return cluster.balance(account);
  }

  /** Returns the payment of lamports from the payer, which is a write like any other. */
  public InstructionCall<Void> transfer(PublicKey to, long lamports) {
    return SystemProgram.TYPE
        .at(this, PublicKey.SYSTEM_PROGRAM)
        .call(
            SystemProgram.TRANSFER,
            new SystemProgram.Amount(BigInteger.valueOf(lamports)),
            requirePayer().publicKey(),
            to);
  }

  /** Sends any JSON-RPC request that is safe to repeat, and returns its result. */
  public JsonNode request(String method, Object... params) {
    return cluster.rpc.call(Rpc.Call.of(method, params));
  }

  @Override
  public Map<String, String> fingerprint() {
    return Map.of(GENESIS, cluster.rpc.genesis(), "block", Long.toString(cluster.slot()));
  }

  @Override
  public Optional<String> differenceFrom(Map<String, String> fingerprint) {
    return Optional.ofNullable(fingerprint.get(GENESIS))
        .filter(recorded -> !recorded.equals(cluster.rpc.genesis()))
        .map(
            recorded ->
                "its genesis was "
                    + Printable.of(recorded)
                    + ", and is "
                    + Printable.of(cluster.rpc.genesis()));
  }

  @Override
  public void close() {
    cluster.rpc.close();
  }

  @Override
  public String toString() {
    return "chain " + selector;
  }

  /** The settings of a connection. */
  public static final class Builder extends SolanaConnection.Nodes {
    private @Nullable Keypair payer;
    private @Nullable ChainSelector selector;
    private SolanaOptions options = SolanaOptions.defaults();

    private Builder() {}

    /** Adds a node. Reads fall over to the next, and a transaction goes to all. */
    public Builder url(String url) {
      transports.add(new HttpTransport(requireNonNull(url, "the RPC URL is null")));
      return this;
    }

    /** Sets the keypair that pays and signs. */
    public Builder signer(Keypair keypair) {
      payer = requireNonNull(keypair, "signer");
      return this;
    }

    /**
     * Sets the selector, which for a public cluster has to be its own. Any other's default is
     * Chainlink's first for tests.
     */
    public Builder selector(ChainSelector own) {
      selector = requireNonNull(own, "selector");
      return this;
    }

    /** Sets how its transactions are sent. */
    public Builder options(SolanaOptions defaults) {
      options = requireNonNull(defaults, "options");
      return this;
    }

    /** Asks a node for the cluster's genesis, and returns the connection. */
    public SolanaChain connect() {
      if (transports.isEmpty()) {
        throw new IllegalStateException("a chain needs a URL");
      }
      return new SolanaChain(this, transports);
    }
  }
}
