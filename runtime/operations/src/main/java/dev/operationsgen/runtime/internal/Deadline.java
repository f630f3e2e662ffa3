package dev.operationsgen.runtime.internal;

import dev.operationsgen.runtime.UnrecoverableException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A point in time that the wall clock cannot move. */
public record Deadline(long nanos) {
  private static final Duration FOREVER = Duration.ofDays(36_500);

  public static Deadline after(Duration wait) {
    return new Deadline(
        System.nanoTime() + (wait.compareTo(FOREVER) < 0 ? wait : FOREVER).toNanos());
  }

  public boolean hasPassed() {
    return nanos - System.nanoTime() <= 0;
  }

  public long millisLeft() {
    return TimeUnit.NANOSECONDS.toMillis(nanos - System.nanoTime());
  }

  /** Sleeps, but not past this deadline. */
  public void sleep(long millis) {
    try {
      TimeUnit.NANOSECONDS.sleep(
          Math.min(TimeUnit.MILLISECONDS.toNanos(millis), nanos - System.nanoTime()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnrecoverableException("interrupted while waiting for the node", e);
    }
  }

  /** Polls, quickly at first, until a condition holds or this deadline passes. */
  public boolean await(BooleanSupplier condition) {
    for (long pause = 10; !condition.getAsBoolean(); pause = Math.min(500, pause * 2)) {
      if (hasPassed()) {
        return false;
      }
      sleep(pause);
    }
    return true;
  }
}
