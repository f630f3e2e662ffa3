package dev.operationsgen.runtime.testing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.tools.Toolbox;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.SolanaMessage;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.Clusters;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A Solana cluster that runs real programs until it is closed.
 *
 * <p>It is LiteSVM behind a small JSON-RPC bridge in Node.js, which finalizes each transaction at
 * once. A pinned version is installed once with npm into {@code ~/.cache/operations-gen}. A {@code
 * solana-test-validator} takes its place if the builder, the system property {@code
 * operationsgen.solanaValidator} or the environment variable {@code
 * OPERATIONS_GEN_SOLANA_VALIDATOR} names one.
 */
public final class LocalSolana implements AutoCloseable {
  private static final long FUNDS = 10_000_000_000_000L;

  private static final Keypair DEPLOYER = keypair(0);

  private final SolanaNode node;
  private final ChainSelector selector;
  private final boolean isBridge;
  private final Map<PublicKey, SolanaChain> connections = new ConcurrentHashMap<>();

  private LocalSolana(SolanaNode node, ChainSelector selector, boolean isBridge) {
    this.node = node;
    this.selector = selector;
    this.isBridge = isBridge;
  }

  /** Starts one whose deployer has 10,000 SOL. */
  public static LocalSolana start() {
    return builder().start();
  }

  /** Begins the settings of a cluster. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns a keypair that anyone can work out, for tests alone. Number 0 is the deployer, and the
   * others have no funds until they get some.
   */
  public static Keypair keypair(int index) {
    return Keypair.fromSeed(ByteString.utf8("operations-gen local " + index).sha256());
  }

  /** Returns the node's URL. */
  public String url() {
    return node.url();
  }

  /** Returns the deployer's connection, which is closed with this cluster. */
  public SolanaChain chain() {
    return chain(DEPLOYER);
  }

  /** Returns a keypair's connection, which is closed with this cluster. */
  public SolanaChain chain(Keypair payer) {
    return connections.computeIfAbsent(
        payer.publicKey(),
        key -> SolanaChain.builder().url(url()).signer(payer).selector(selector).connect());
  }

  /** Adds lamports to an account. */
  public void fund(PublicKey account, long lamports) {
    long wanted = chain().balanceOf(account) + lamports;
    chain().request("requestAirdrop", account.toString(), lamports);
    if (!Deadline.after(Duration.ofMinutes(1)).await(() -> chain().balanceOf(account) >= wanted)) {
      throw new OperationException("the airdrop to " + account + " has not arrived");
    }
  }

  /**
   * Moves the cluster's clock forward.
   *
   * @throws IllegalStateException on a validator
   */
  public void advanceTime(Duration time) {
    control("litesvm_advanceTime", time.toSeconds());
  }

  /**
   * Runs a message as if its signers had signed it, as a multisig would. The deployer pays the fee.
   *
   * @return the transaction's signature
   * @throws OperationException if it fails
   * @throws IllegalStateException on a validator
   */
  public String execute(UnsignedMessage unsigned) {
    Cluster cluster = SolanaInternals.clusterOf(chain());
    SolanaMessage message =
        SolanaMessage.legacy(
            DEPLOYER.publicKey(), cluster.blockhash().hash(), unsigned.instructions());
    ByteString signature = DEPLOYER.sign(message.toBytes());
    ByteString transaction =
        Stream.generate(() -> signature)
            .limit(message.signers().size())
            .reduce(ByteString.of(new byte[] {(byte) message.signers().size()}), ByteString::concat)
            .concat(message.toBytes());
    JsonNode outcome =
        control(
            "litesvm_sendUnsigned", Base64.getEncoder().encodeToString(transaction.toByteArray()));
    if (!outcome.path("err").isNull()) {
      throw new OperationException(
          "the message for "
              + unsigned.signer()
              + " has failed: "
              + Printable.shortened(outcome.path("err") + " " + outcome.path("logs"), 2_000));
    }
    return Base58.encode(signature.toByteArray());
  }

  /** Returns what puts the cluster back as it is now. A validator stays as it is. */
  Runnable snapshot() {
    if (!isBridge) {
      return () -> {};
    }
    control("litesvm_snapshot");
    return () -> control("litesvm_revert");
  }

  private JsonNode control(String method, Object... params) {
    if (!isBridge) {
      throw new IllegalStateException(
          "a solana-test-validator can neither move its clock nor do without a signature");
    }
    return chain().request(method, params);
  }

  /** Stops its process. */
  @Override
  public void close() {
    connections.values().forEach(SolanaChain::close);
    node.stop();
  }

  /** The settings of a local cluster. */
  public static final class Builder {
    private final Map<PublicKey, ByteString> programs = new LinkedHashMap<>();
    private Optional<ChainSelector> selector = Optional.empty();
    private Optional<Path> validator =
        Toolbox.ofThisProcess()
            .setting("operationsgen.solanaValidator", "OPERATIONS_GEN_SOLANA_VALIDATOR");

    private Builder() {}

    /**
     * Sets the selector, which cannot be a public cluster's. The default is Chainlink's first for
     * tests.
     */
    public Builder selector(ChainSelector own) {
      selector = Optional.of(own);
      return this;
    }

    /**
     * Has a program at an address from the start, with the deployer as its upgrade authority. That
     * needs no keypair of the address.
     */
    public Builder program(PublicKey address, ByteString binary) {
      programs.put(requireNonNull(address, "address"), Loader.requireProgram(binary));
      return this;
    }

    /** Runs this {@code solana-test-validator} in the place of LiteSVM. */
    public Builder validator(Path program) {
      validator = Optional.of(program);
      return this;
    }

    Builder copy(int position) {
      Builder copy = new Builder();
      copy.programs.putAll(programs);
      copy.selector = selector.or(() -> Clusters.FOR_TESTS.stream().skip(position).findFirst());
      copy.validator = validator;
      return copy;
    }

    /** Starts it, and returns once it answers. */
    public LocalSolana start() {
      PublicKey deployer = DEPLOYER.publicKey();
      LocalSolana local =
          new LocalSolana(
              SolanaNode.start(validator, programs, deployer),
              selector.orElse(Clusters.FOR_TESTS.get(0)),
              validator.isEmpty());
      try {
        local.fund(deployer, FUNDS);
        return local;
      } catch (RuntimeException e) {
        local.close();
        throw e;
      }
    }
  }
}
