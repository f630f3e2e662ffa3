package dev.operationsgen.runtime.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.PreparedWrite;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the journal holds about one step. Only {@link JournalState} and its parts change it. */
public final class StepState {
  private final String key;

  List<Result> results = List.of();
  List<Failure> failures = List.of();
  List<String> captures = List.of();
  private List<Map.Entry<Long, String>> turns = List.of();
  JournalRecord.@Nullable Retried retried;
  long retriedAt;
  JournalRecord.@Nullable Retried lastRetryThatWrote;
  JournalRecord.@Nullable Retried finishedRetry;

  JournalRecord.@Nullable Write write;
  long writtenAt;
  List<SignedTransaction> open = List.of();
  @Nullable Supplier<SignedTransaction> signed;
  long firstOfferedAt;
  boolean refused;
  boolean seenMined;
  long firstRevertAt = Long.MAX_VALUE;
  @Nullable PreparedWrite prepared;
  @Nullable StepState replacement;
  boolean waived;
  boolean lent;
  boolean parted;

  StepState(String key) {
    this.key = key;
  }

  static <T> List<T> plus(List<T> list, T item) {
    return list.isEmpty() ? List.of(item) : Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  public String key() {
    return key;
  }

  /**
   * Returns its successes, the newest last. There are several after forcing, and where operations
   * with other captured values have shared its key.
   */
  public List<Result> results() {
    return results;
  }

  public Optional<Result> newestResult() {
    return results.isEmpty() ? Optional.empty() : Optional.of(results.get(results.size() - 1));
  }

  /** Returns the failures that a rerun must meet again, the oldest first. */
  public List<Failure> failures() {
    return failures;
  }

  /** Returns the different captured values with which an operation has run under this key. */
  public List<String> captures() {
    return captures;
  }

  /** Returns whether an operation with other captured values has run under this key too. */
  public boolean isSharedWithOthersThan(String own) {
    return parted || !List.of(own).containsAll(captures);
  }

  /** Returns whether it has written or failed in format 1, which told no captured values apart. */
  public boolean hasUnknownCaptures() {
    return captures.contains(FormatOne.UNKNOWN_CAPTURES);
  }

  /**
   * Returns the attempt, with a changed input, in which an operation was cut off or, if it is
   * forced now, has finished.
   */
  public Optional<JournalRecord.Retried> retryToResume(boolean forced) {
    return Optional.ofNullable(retried == null && forced ? finishedRetry : retried);
  }

  public JournalRecord.Write write() {
    return requireNonNull(write);
  }

  /** Returns the position at which the write was signed, was prepared or, without that, failed. */
  public long writtenAt() {
    return writtenAt;
  }

  /** Returns the signed versions whose fate is not recorded, the newest last. */
  public List<SignedTransaction> open() {
    return open;
  }

  /** Returns the first version of its newest transaction, whatever has become of that. */
  public Optional<SignedTransaction> signed() {
    return Optional.ofNullable(signed).map(Supplier::get);
  }

  public String newestHash() {
    return open.get(open.size() - 1).hash();
  }

  public boolean succeededBefore(long position) {
    return !results.isEmpty() && results.get(0).position() < position;
  }

  public boolean wasRefused() {
    return refused;
  }

  public boolean wasSeenMined() {
    return seenMined;
  }

  /** Returns whether a transaction may be on its way. */
  public boolean isUnresolved() {
    return isInFlight() && !seenMined;
  }

  /** Returns whether a transaction has left, and its step has yet to learn what became of it. */
  public boolean isInFlight() {
    return !open.isEmpty() && !refused;
  }

  /** Returns whether it is a write that took effect, was prepared, or may be on its way. */
  public boolean mayHaveHappened() {
    return write != null && (!results.isEmpty() || isInFlight());
  }

  /** Returns whether it is a write that took effect, was prepared, or still may take effect. */
  public boolean hasEffect() {
    return write != null && !(results.isEmpty() && open.isEmpty());
  }

  /** Returns whether it is a write that has an effect, or for which another may have stood in. */
  public boolean isAccountedFor() {
    return hasEffect() || (write != null && !failures.isEmpty());
  }

  public Optional<PreparedWrite> prepared() {
    return Optional.ofNullable(prepared);
  }

  /** Returns the write that had leave to pass this one, and looked like its edited copy. */
  public Optional<StepState> replacement() {
    return Optional.ofNullable(replacement);
  }

  /**
   * Returns whether the result of an equal operation, and not of its own, stands for this write.
   */
  public boolean isLent() {
    return lent;
  }

  /** Returns whether a run in format 1 had leave to pass this write. */
  public boolean isWaived() {
    return waived;
  }

  void met(long position, String digest) {
    if (!wasMetBy(digest, position)) {
      turns = plus(turns, Map.entry(position, digest));
    }
  }

  /**
   * Returns whether the last operation to come to this step before a position had these captured
   * values.
   */
  public boolean wasMetBy(@Nullable String digest, long position) {
    return turns.stream()
        .filter(turn -> turn.getKey() < position)
        .reduce((earlier, later) -> later)
        .filter(turn -> turn.getValue().equals(digest))
        .isPresent();
  }
}
