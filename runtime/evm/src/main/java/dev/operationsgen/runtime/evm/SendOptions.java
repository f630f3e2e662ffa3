package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.evm.internal.send.SendSettings;
import java.math.BigInteger;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * How a transaction is priced and awaited. What a call leaves unset comes from its chain's options,
 * and then from the defaults. Amounts are in wei per gas. Immutable.
 */
public final class SendOptions {
  private static final SendOptions UNSET = new SendOptions(Map.of());

  private enum Key {
    GAS_LIMIT,
    MAX_FEE,
    PRIORITY_FEE,
    FEE_CAP,
    BUMP_AFTER,
    CONFIRMATIONS,
    TIMEOUT
  }

  private final Map<Key, Object> values;

  private SendOptions(Map<Key, Object> values) {
    this.values = values;
  }

  /** Returns options that set nothing. */
  public static SendOptions defaults() {
    return UNSET;
  }

  /**
   * Sets the gas limit. By default it is the node's estimate and a fifth. With a limit nothing is
   * estimated, so a transaction that reverts is sent and paid for.
   */
  public SendOptions withGasLimit(long gas) {
    return with(Key.GAS_LIMIT, gas, gas > 0);
  }

  /**
   * Sets the first offer, which is the gas price where a chain has no base fee. By default it is
   * twice the base fee and the tip.
   */
  public SendOptions withMaxFeePerGas(BigInteger wei) {
    return with(Key.MAX_FEE, wei, wei.signum() >= 0);
  }

  /** Sets the tip. By default it is what the node suggests. */
  public SendOptions withMaxPriorityFeePerGas(BigInteger wei) {
    return with(Key.PRIORITY_FEE, wei, wei.signum() >= 0);
  }

  /** Sets the most that is ever offered, and so turns fee bumps on. Without it there are none. */
  public SendOptions withFeeCap(BigInteger wei) {
    return with(Key.FEE_CAP, wei, wei.signum() >= 0);
  }

  /** Sets how long a version waits before its fees are bumped. The default is 30 seconds. */
  public SendOptions withBumpAfter(Duration wait) {
    return with(Key.BUMP_AFTER, wait, wait.compareTo(Duration.ZERO) > 0);
  }

  /** Sets how many blocks, its own included, must hold the transaction. The default is 1. */
  public SendOptions withConfirmations(int blocks) {
    return with(Key.CONFIRMATIONS, blocks, blocks > 0);
  }

  /** Sets how long to wait before the outcome counts as unknown. The default is 5 minutes. */
  public SendOptions withTimeout(Duration wait) {
    return with(Key.TIMEOUT, wait, wait.compareTo(Duration.ZERO) > 0);
  }

  private SendOptions with(Key key, Object value, boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException(
          value + " is too low for " + key.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }
    return new SendOptions(Map.of(key, value)).over(this);
  }

  SendOptions over(SendOptions fallback) {
    Map<Key, Object> merged = new HashMap<>(fallback.values);
    merged.putAll(values);
    return new SendOptions(Map.copyOf(merged));
  }

  SendSettings resolve() {
    return new SendSettings(
        (Long) values.get(Key.GAS_LIMIT),
        (BigInteger) values.get(Key.MAX_FEE),
        (BigInteger) values.get(Key.PRIORITY_FEE),
        (BigInteger) values.get(Key.FEE_CAP),
        (Duration) values.getOrDefault(Key.BUMP_AFTER, Duration.ofSeconds(30)),
        (Integer) values.getOrDefault(Key.CONFIRMATIONS, 1),
        (Duration) values.getOrDefault(Key.TIMEOUT, Duration.ofMinutes(5)));
  }
}
