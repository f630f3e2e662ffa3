package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.solana.internal.send.Budget;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.time.Duration;
import java.util.List;

/**
 * How transactions are sent. What is not set comes from the chain, or is the default. Immutable.
 */
public final class SolanaOptions {
  private static final SolanaOptions DEFAULTS = new SolanaOptions(Settings.NONE);

  final Settings settings;

  private SolanaOptions(Settings settings) {
    this.settings = settings;
  }

  /** Returns options with nothing set. */
  public static SolanaOptions defaults() {
    return DEFAULTS;
  }

  private SolanaOptions with(Settings more) {
    return new SolanaOptions(more.over(settings));
  }

  /** Waits until a transaction is finalized. The default is until it is confirmed. */
  public SolanaOptions withFinalized(boolean wanted) {
    return with(new Settings(wanted, null, null, null, null));
  }

  /**
   * Sets the limit of compute units. The default is a simulation's, with a quarter and 20,000 to
   * spare.
   */
  public SolanaOptions withComputeUnitLimit(int units) {
    if (units < 1 || units > Budget.MOST_UNITS) {
      throw new IllegalArgumentException(
          "a compute unit limit is from 1 to " + Budget.MOST_UNITS + ", not " + units);
    }
    return with(new Settings(null, units, null, null, null));
  }

  /** Sets the price of each unit of that limit, in millionths of a lamport. The default is none. */
  public SolanaOptions withPriorityFee(long microLamports) {
    if (microLamports < 0) {
      throw new IllegalArgumentException("a priority fee cannot be negative");
    }
    return with(new Settings(null, null, microLamports, null, null));
  }

  /** Sends messages of version 0, which use these tables. The default is legacy messages. */
  public SolanaOptions withLookupTables(LookupTable... tables) {
    return with(new Settings(null, null, null, List.of(tables), null));
  }

  /**
   * Sets how long one signed transaction is followed before its outcome is unknown. The default is
   * 3 minutes.
   */
  public SolanaOptions withTimeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("a time-out must be positive");
    }
    return with(new Settings(null, null, null, null, timeout));
  }
}
