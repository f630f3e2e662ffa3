package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.ChainSelector;
import java.util.Optional;

/**
 * The selectors of chains that no table knows. They are stored, so their making may never change.
 */
public final class DerivedSelectors {
  private static final long BASE = Long.parseUnsignedLong("18000000000000000000");

  /** Keeps the sum within 64 bits. */
  private static final long IDS = 400_000_000_000_000_000L;

  /** A real selector is random, so hardly one in a thousand lies this close to the base. */
  private static final long LARGEST_LIKELY_ID = 1L << 53;

  private DerivedSelectors() {}

  public static ChainSelector of(long chainId) {
    return new ChainSelector(BASE + chainId % IDS);
  }

  /** Returns the chain id that a selector looks derived from. */
  public static Optional<Long> chainIdOf(ChainSelector selector) {
    return Optional.of(selector.bits() - BASE).filter(id -> id >= 0 && id < LARGEST_LIKELY_ID);
  }
}
