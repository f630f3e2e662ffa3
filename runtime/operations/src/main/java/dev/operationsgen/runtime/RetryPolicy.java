package dev.operationsgen.runtime;

import java.time.Duration;

/**
 * How often a failed step is tried. Nothing is tried again after an {@link UnrecoverableException}
 * or while a transaction of the step has an unknown outcome.
 *
 * @param maxAttempts the first attempt included
 * @param firstDelay the pause before the second attempt; each later pause is twice the one before
 * @param maxDelay the longest pause
 */
public record RetryPolicy(int maxAttempts, Duration firstDelay, Duration maxDelay) {
  /**
   * Changes an operation's input between attempts.
   *
   * @param <I> the input
   */
  @FunctionalInterface
  public interface InputHook<I> {
    /** Returns the input of an attempt, counted from 1, given why the one before it failed. */
    I inputFor(int attempt, RuntimeException failure, I previous);
  }

  /** Rejects fewer than one attempt and negative pauses. */
  public RetryPolicy {
    if (maxAttempts < 1 || firstDelay.isNegative() || maxDelay.compareTo(firstDelay) < 0) {
      throw new IllegalArgumentException(
          "a retry policy needs at least one attempt, and 0 <= firstDelay <= maxDelay");
    }
  }

  /** Returns a policy whose pauses grow from 100 ms to 30 s. */
  public static RetryPolicy attempts(int maxAttempts) {
    return new RetryPolicy(maxAttempts, Duration.ofMillis(100), Duration.ofSeconds(30));
  }

  Duration delayAfter(int attempt) {
    Duration delay = firstDelay.multipliedBy(1L << Math.min(attempt - 1, 30));
    return delay.compareTo(maxDelay) < 0 ? delay : maxDelay;
  }
}
