package dev.operationsgen.runtime.evm.internal.send;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction offers per gas.
 *
 * @param tip null for a legacy transaction, whose gas price is {@code max}
 */
record Fees(BigInteger max, @Nullable BigInteger tip) {
  /**
   * Returns fees that nodes accept in place of these, or nothing if the cap forbids that. Both
   * fields rise by a quarter, or as far as the market has; a tenth is the least that geth takes.
   */
  Optional<Fees> replacement(Fees market, @Nullable BigInteger cap) {
    BigInteger newTip =
        tip == null
            ? null
            : raised(tip, 25).max(Objects.requireNonNullElse(market.tip, BigInteger.ZERO));
    BigInteger newMax = raised(max, 25).max(market.max);
    Fees offer = new Fees(newMax, newTip).cappedAt(cap == null ? newMax : cap);
    boolean enough =
        offer.max.compareTo(raised(max, 10)) >= 0
            && (tip == null || requireNonNull(offer.tip).compareTo(raised(tip, 10)) >= 0);
    return enough ? Optional.of(offer) : Optional.empty();
  }

  Fees cappedAt(BigInteger cap) {
    BigInteger capped = max.min(cap);
    return new Fees(capped, tip == null ? null : tip.min(capped));
  }

  private static BigInteger raised(BigInteger fee, int percent) {
    BigInteger step =
        fee.multiply(BigInteger.valueOf(percent))
            .add(BigInteger.valueOf(99))
            .divide(BigInteger.valueOf(100));
    return fee.add(step.max(BigInteger.ONE));
  }
}
