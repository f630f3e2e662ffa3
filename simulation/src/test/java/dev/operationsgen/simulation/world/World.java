package dev.operationsgen.simulation.world;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.internal.TrustedSigner;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.SolanaOptions;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.TrustedKeypair;
import dev.operationsgen.simulation.disk.ModelDisk;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Two chains and a disk, which outlive the processes that use them. */
public final class World {
  public static final int CHAINS = 2;
  static final Address DEPLOYER = Coin.address(999_999_999);

  /** Real signatures would take nine tenths of the time, and no model chain checks them. */
  private static final TrustedSigner SIGNER =
      new TrustedSigner() {
        @Override
        public Address address() {
          return DEPLOYER;
        }

        @Override
        public Signature sign(Bytes hash) {
          return new Signature(BigInteger.ONE, BigInteger.ONE, 0);
        }
      };

  /** The sender looks once and never waits, so that no clock takes part. */
  private static final SendOptions AT_ONCE =
      SendOptions.defaults().withTimeout(Duration.ofNanos(1));

  private static final TrustedKeypair KEYPAIR =
      new TrustedKeypair() {
        @Override
        public PublicKey publicKey() {
          return SolanaCoin.key(999, 999);
        }

        @Override
        public ByteString sign(ByteString message) {
          return message.sha256().concat(message.sha256());
        }
      };

  private final ModelDisk disk = new ModelDisk(() -> boundary("disk"));
  private final List<ModelChain> chains =
      IntStream.range(0, CHAINS).mapToObj(i -> new ModelChain()).toList();
  private final Trouble[] trouble = new Trouble[CHAINS];
  private volatile Consumer<String> listener = what -> {};
  private volatile boolean killed;
  private ModelCluster cluster;

  public World() {
    Arrays.fill(trouble, Trouble.NONE);
  }

  /** Has payments on the first chain go through a Solana cluster. */
  public void addSolana(long seed) {
    cluster = new ModelCluster(chain(0), () -> trouble[0], this::boundary, seed);
  }

  public Optional<SolanaChain> connectToSolana() {
    return Optional.ofNullable(cluster)
        .map(
            node -> {
              SolanaChain.Builder builder =
                  SolanaChain.builder()
                      .signer(KEYPAIR)
                      .options(SolanaOptions.defaults().withTimeout(Duration.ofNanos(1)));
              SolanaInternals.addNode(builder, node);
              return builder.connect();
            });
  }

  public void dropPool(int index) {
    chain(index).dropPool();
    Optional.ofNullable(cluster).filter(any -> index == 0).ifPresent(ModelCluster::dropPool);
  }

  public ModelDisk disk() {
    return disk;
  }

  public ModelChain chain(int index) {
    return chains.get(index);
  }

  /** Starts a process, and returns its connections. */
  public List<EvmChain> connect() {
    killed = false;
    return IntStream.range(0, CHAINS)
        .mapToObj(
            i ->
                EvmChain.builder()
                    .service(
                        new ModelNode(90_000_001 + i, chain(i), () -> trouble[i], this::boundary))
                    .signer(SIGNER)
                    .options(AT_ONCE)
                    .connect())
        .toList();
  }

  /** Sets what is called before each request, with its method, and each change of the disk. */
  public void onBoundary(Consumer<String> next) {
    listener = next;
  }

  public void boundary(String what) {
    if (killed) {
      throw new Killed();
    }
    listener.accept(what);
  }

  public void kill() {
    killed = true;
    throw new Killed();
  }

  public void setTrouble(int chain, Trouble next) {
    trouble[chain] = next;
  }

  /** Ends every fault, and lets the chains mine what they hold. */
  public void heal() {
    listener = what -> {};
    disk.setFull(false);
    Arrays.fill(trouble, Trouble.NONE);
    for (ModelChain chain : chains) {
      chain.setStalled(false);
      Optional.ofNullable(cluster).filter(any -> chain == chain(0)).ifPresent(ModelCluster::settle);
      chain.unblockAll();
    }
  }
}
