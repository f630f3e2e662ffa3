package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reaches the side of a chain's connection that is not public. */
public final class Connections {
  private Connections() {}

  /** Gives each later write of a connection a watch. */
  public static void watch(Connection chain, Function<Intent, Watch> watcher) {
    chain.watcher = watcher;
  }

  public static Node node(Connection chain) {
    return chain.node();
  }

  /**
   * Connects to a fork with the selector and options of the original. It accepts the original's
   * journals, and waits for no confirmations.
   */
  public static EvmChain onFork(Connection original, Transport fork, @Nullable Signer signer) {
    return original.onFork(fork, signer);
  }
}
