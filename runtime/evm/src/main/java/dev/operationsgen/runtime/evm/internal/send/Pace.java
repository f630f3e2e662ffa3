package dev.operationsgen.runtime.evm.internal.send;

/** Chooses the pauses between polls, from how long this chain took for the last transaction. */
final class Pace {
  private static final long SHORTEST = 5;
  private static final long LONGEST = 2_000;

  private volatile long usualMillis;

  long pauseAfter(long waitedMillis) {
    long pause =
        waitedMillis < usualMillis
            ? usualMillis / 4
            : Math.min(waitedMillis / 2, Math.max(500, usualMillis / 4));
    return Math.max(SHORTEST, Math.min(LONGEST, pause));
  }

  /** The block came somewhere between the last poll that did not show it and the one that did. */
  void minedAfter(long lastEmptyPollMillis, long waitedMillis) {
    usualMillis = (lastEmptyPollMillis + waitedMillis) / 2;
  }
}
