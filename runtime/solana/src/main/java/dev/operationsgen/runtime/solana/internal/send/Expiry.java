package dev.operationsgen.runtime.solana.internal.send;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.util.List;
import java.util.Map;

/** The life of one signed transaction, as a journal keeps it. */
public record Expiry(String signature, long signedAt, long lastValidHeight) {
  private static final String SIGNED_AT = "signedAtSlot";
  private static final String LAST_VALID = "lastValidBlockHeight";

  public static Expiry of(SignedTransaction signed) {
    return new Expiry(
        signed.hash(),
        Long.parseLong(requireNonNull(signed.details().get(SIGNED_AT))),
        Long.parseLong(requireNonNull(signed.details().get(LAST_VALID))));
  }

  static Map<String, String> detailsOf(Cluster.Blockhash recent) {
    return Map.of(
        SIGNED_AT,
        Long.toString(recent.slot()),
        LAST_VALID,
        Long.toString(recent.lastValidHeight()));
  }

  Fate fate(Cluster cluster, Cluster.Tip finalized) {
    return Fate.of(cluster, finalized, signature, signedAt, lastValidHeight);
  }

  /** Throws if the chain shows that it has landed, or still can. */
  public void requireLapsed(Cluster cluster) {
    Fate fate = fate(cluster, cluster.finalized());
    if (fate instanceof Fate.Landed || !cluster.statuses(List.of(signature)).isEmpty()) {
      throw new OperationException(
          "it is in a block, so it cannot be abandoned. Apply again, which takes it up.");
    } else if (fate instanceof Fate.Alive) {
      throw new OperationException(
          "it has not expired, so a block can still take it. Apply again to wait for it.");
    }
  }
}
