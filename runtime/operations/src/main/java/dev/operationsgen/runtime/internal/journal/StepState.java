package dev.operationsgen.runtime.internal.journal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the journal holds about one step. Guarded by the journal's lock. */
public final class StepState {
  /** A failure that the script saw. */
  static final class Failure {
    final String step;
    final int run;
    final long position;
    final JournalRecord.Failed record;
    boolean followedByOtherWrite;
    @Nullable String caughtIn;

    Failure(int run, long position, JournalRecord.Failed record) {
      this.step = record.step();
      this.run = run;
      this.position = position;
      this.record = record;
    }
  }

  @Nullable Supplier<JournalRecord> done;
  boolean doneWasForced;
  JournalRecord.@Nullable Write write;
  int writeRun;
  long position;
  boolean wroteEffect;
  List<SignedTransaction> open = List.of();
  boolean refused;
  boolean seenMined;
  int revertedInRun;
  List<Failure> failures = List.of();
  int failuresReplayed;

  /** What the next attempt of an enclosing operation must meet again. */
  List<Failure> failuresToRepeat = List.of();

  JournalRecord.@Nullable Retried retried;
  long retriedAt;

  StepState() {}

  public Optional<JournalRecord.Done> done() {
    return Optional.ofNullable(done).map(stored -> (JournalRecord.Done) stored.get());
  }

  public boolean doneWasForced() {
    return doneWasForced;
  }

  public List<SignedTransaction> open() {
    return open;
  }

  public boolean wasRefused() {
    return refused;
  }

  /** Returns whether a transaction may be on its way. */
  public boolean isUnresolved() {
    return !open.isEmpty() && !refused && !seenMined;
  }

  public JournalRecord.Write write() {
    return requireNonNull(write);
  }

  /**
   * Returns whether the step is a write that took effect, was prepared, or still may take effect.
   */
  boolean counts() {
    return wroteEffect || !open.isEmpty();
  }
}
