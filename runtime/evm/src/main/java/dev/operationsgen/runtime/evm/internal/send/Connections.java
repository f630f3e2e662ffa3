package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reaches the side of a chain's connection that is not public. */
public final class Connections {
  private Connections() {}

  /** Gives each later write of a connection a watch. */
  public static void watch(Connection chain, Function<Intent, Watch> watcher) {
    chain.watcher.set(watcher);
  }

  /** Says where the address of a connection's multisig is to be had, once that is needed. */
  public static void multisig(Connection chain, Supplier<Optional<Address>> address) {
    chain.multisig = address;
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
