package dev.operationsgen.runtime.solana.internal;

import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.rpc.Transport;
import dev.operationsgen.runtime.solana.internal.send.FlightWatch;
import java.util.ArrayList;
import java.util.List;

/** The side of a {@link SolanaChain} that only this library's modules reach. */
public abstract class SolanaConnection {
  private volatile FlightWatch watch = FlightWatch.NONE;

  protected abstract Cluster cluster();

  public static Cluster clusterOf(SolanaConnection chain) {
    return chain.cluster();
  }

  public static void watch(SolanaConnection chain, FlightWatch watch) {
    chain.watch = watch;
  }

  public static FlightWatch watchOf(SolanaConnection chain) {
    return chain.watch;
  }

  /** The side of a chain's builder that takes a node which is no URL. */
  public abstract static class Nodes {
    protected final List<Transport> transports = new ArrayList<>();

    public static void add(Nodes builder, Transport node) {
      builder.transports.add(node);
    }
  }
}
