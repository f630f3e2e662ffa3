package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.internal.Deadline;
import org.jspecify.annotations.Nullable;

/** One transaction while a {@link Follower} waits for its nonce. */
final class Flight {
  /** What holds the nonce. */
  enum Holder {
    WRITE,
    CANCELLATION,
    STRANGER
  }

  /**
   * What a block shows at confirmation depth.
   *
   * @param receipt present if the holder is the write
   */
  record Fate(Holder holder, String hash, long block, @Nullable Mined receipt) {}

  final Pending pending;
  final SendSettings settings;

  /** Whether an earlier call has signed it, and may have sent it. */
  final boolean isTakenUp;

  Watch watch = Watch.NONE;

  /** What a node said last; null while it waits for its turn. */
  @Nullable Broadcast answer;

  /** Why it was given up for a cancellation, so that later nonces can pass. */
  @Nullable RuntimeException givenUp;

  @Nullable Mined lastSeen;
  @Nullable NonceSearch search;
  @Nullable Deadline unclearUntil;
  Deadline nextBump;
  boolean wasRepriced;

  /** Set if it was refused before and has lost its nonce since, so that it is only looked for. */
  boolean isStale;

  String problem = "";

  @Nullable Fate fate;
  @Nullable RuntimeException failure;

  Flight(Pending pending, SendSettings settings, boolean isTakenUp) {
    this.pending = pending;
    this.settings = settings;
    this.isTakenUp = isTakenUp;
    this.nextBump = Deadline.after(settings.bumpAfter());
  }

  boolean isOpen() {
    return fate == null && failure == null;
  }

  boolean wasAnswered(Broadcast.Kind kind) {
    return answer != null && answer.kind() == kind;
  }

  boolean isDueForABump() {
    return settings.feeCap() != null && nextBump.hasPassed();
  }

  /** Ends the wait without a fate. */
  void giveUp(String why, @Nullable Throwable cause) {
    failure = unknown(pending, why, cause);
  }

  static OutcomeUnknownException unknown(Pending pending, String why, @Nullable Throwable cause) {
    return new OutcomeUnknownException(
        "the outcome of transaction "
            + pending.newest().hash()
            + " (nonce "
            + pending.nonce
            + ") is unknown: "
            + why
            + ". It may still be mined; do not send it anew.",
        pending.hashes(),
        cause);
  }

  void showProgress(long confirmations) {
    watch.waiting(pending.newest().hash(), confirmations, settings.confirmations());
  }
}
