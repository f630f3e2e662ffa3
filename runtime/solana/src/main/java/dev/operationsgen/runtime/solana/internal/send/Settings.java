package dev.operationsgen.runtime.solana.internal.send;

import dev.operationsgen.runtime.solana.LookupTable;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a transaction is sent. What is null is left to the chain's settings, or to the default. */
public record Settings(
    @Nullable Boolean isFinalized,
    @Nullable Integer unitLimit,
    @Nullable Long unitPrice,
    @Nullable List<LookupTable> tables,
    @Nullable Duration timeout) {
  public static final Settings NONE = new Settings(null, null, null, null, null);

  /** A transaction lives for about a minute, and its end is final a quarter of one later. */
  private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(3);

  public Settings over(Settings base) {
    return new Settings(
        isFinalized != null ? isFinalized : base.isFinalized,
        unitLimit != null ? unitLimit : base.unitLimit,
        unitPrice != null ? unitPrice : base.unitPrice,
        tables != null ? tables : base.tables,
        timeout != null ? timeout : base.timeout);
  }

  public Duration timeoutOrUsual() {
    return Objects.requireNonNullElse(timeout, USUAL_TIMEOUT);
  }

  boolean isSettledAt(String commitment) {
    return commitment.equals(Cluster.FINALIZED)
        || (commitment.equals(Cluster.CONFIRMED) && !Objects.equals(isFinalized, true));
  }
}
