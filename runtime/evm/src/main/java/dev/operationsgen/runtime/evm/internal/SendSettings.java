package dev.operationsgen.runtime.evm.internal;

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
  SendSettings withoutBumps() {
    return new SendSettings(gasLimit, maxFee, priorityFee, null, bumpAfter, confirmations, timeout);
  }
}
