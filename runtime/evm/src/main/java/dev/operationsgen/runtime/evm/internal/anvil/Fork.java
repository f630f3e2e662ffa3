package dev.operationsgen.runtime.evm.internal.anvil;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.rpc.Block;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Redactor;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.tools.LocalNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A throwaway copy of a chain, on which an account can write without its key. */
public final class Fork implements AutoCloseable {
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final EvmChain chain;

  /**
   * Forks at the newest block.
   *
   * @param deployer without one, the fork only reads
   */
  public Fork(EvmChain original, @Nullable Address deployer) {
    try {
      Node node = Connections.node(original);
      Transport anvil = new HttpTransport(start(node), Duration.ofMinutes(2));
      chain =
          deployer == null
              ? Connections.onFork(original, anvil, null)
              : Connections.onFork(
                  original, new ForkTransport(anvil, deployer), new StandIn(deployer));
      closers.push(chain::close);
      catchUp(node);
    } catch (IOException e) {
      close();
      throw new UncheckedIOException(e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private String start(Node node) throws IOException {
    ReadOnlyRelay relay = new ReadOnlyRelay(node);
    closers.push(relay::close);
    LocalNode process =
        AnvilBinary.start(
            List.of(
                "--fork-url=" + relay.url(),
                "--fork-block-number=" + node.head(),
                "--no-storage-caching",
                "--no-rate-limit",
                "--no-mining",
                // By default anvil adds these to whatever the chain has.
                "--accounts=0",
                "--disable-default-create2-deployer"),
            Redactor.of(null)::redact);
    closers.push(process::close);
    return process.awaitUrl();
  }

  /** A fork's clock starts at the last block, which on an idle node may be long ago. */
  private void catchUp(Node original) {
    Instant forked = chain.blockTime();
    original
        .ask(Eth.other("eth_getBlockByNumber", "pending", false))
        .ifOffered()
        .filter(block -> block.hasNonNull("timestamp"))
        .map(block -> Duration.between(forked, new Block(block).time()))
        .filter(behind -> !behind.isNegative())
        .ifPresent(new Anvil(chain)::advanceTime);
  }

  public EvmChain chain() {
    return chain;
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
