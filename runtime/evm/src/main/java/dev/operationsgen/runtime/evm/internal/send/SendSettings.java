package dev.operationsgen.runtime.evm.internal.send;

import java.math.BigInteger;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Send options with their defaults filled in. What is null comes from the node. */
public record SendSettings(
    @Nullable Long gasLimit,
    @Nullable BigInteger maxFee,
    @Nullable BigInteger priorityFee,
    @Nullable BigInteger feeCap,
    Duration bumpAfter,
    int confirmations,
    Duration timeout) {
  /** A write's own fees may be why it was refused, so they do not hold for what cancels it. */
  SendSettings atMarket() {
    return new SendSettings(null, null, null, feeCap, bumpAfter, confirmations, timeout);
  }

  SendSettings withoutBumps() {
    return new SendSettings(gasLimit, maxFee, priorityFee, null, bumpAfter, confirmations, timeout);
  }

  /** A fork mines at once or never, and makes no further blocks to wait for. */
  public SendSettings onFork() {
    return new SendSettings(
        gasLimit, maxFee, priorityFee, feeCap, Duration.ofSeconds(1), 1, Duration.ofSeconds(30));
  }
}
