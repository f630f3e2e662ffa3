package dev.operationsgen.runtime.solana.internal;

import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.rpc.Transport;
import dev.operationsgen.runtime.solana.internal.send.FlightWatch;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Reaches the side of a chain's connection that is not public. */
public final class SolanaInternals {
  private SolanaInternals() {}

  public static Cluster clusterOf(SolanaConnection chain) {
    return chain.cluster();
  }

  public static void watch(SolanaConnection chain, FlightWatch watch) {
    chain.watch = watch;
  }

  public static FlightWatch watchOf(SolanaConnection chain) {
    return chain.watch;
  }

  /** Runs work in which a check sees each call that is to be prepared, and who is to sign it. */
  public static <T> T checkingSigners(
      SolanaConnection chain, BiConsumer<String, PublicKey> check, Supplier<T> work) {
    chain.signerCheck = check;
    try {
      return work.get();
    } finally {
      chain.signerCheck = null;
    }
  }

  public static void requireFitToSign(SolanaConnection chain, String call, PublicKey signer) {
    BiConsumer<String, PublicKey> check = chain.signerCheck;
    if (check != null) {
      check.accept(call, signer);
    }
  }

  public static void addNode(SolanaConnection.Nodes builder, Transport node) {
    builder.transports.add(node);
  }
}
