package dev.operationsgen.runtime.solana.internal;

import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.rpc.Transport;
import dev.operationsgen.runtime.solana.internal.send.FlightWatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The side of a {@link SolanaChain} that only {@link SolanaInternals} reaches. */
public abstract class SolanaConnection {
  volatile FlightWatch watch = FlightWatch.NONE;
  volatile @Nullable BiConsumer<String, PublicKey> signerCheck;

  protected abstract Cluster cluster();

  /** The side of a chain's builder that takes a node which is no URL. */
  public abstract static class Nodes {
    protected final List<Transport> transports = new ArrayList<>();
  }
}
