package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.engine.Progress.Unasked;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Pairs the steps of one scope with records. Each recorded write serves one step of a run, so a
 * write is new only when the run has asked for it more often than the journal holds it. The caller
 * holds the journal's monitor.
 */
final class Claims {
  private final Scope scope;
  private final Run run;
  private final Progress progress;
  private final JournalState journal;

  Claims(Scope scope) {
    this.scope = scope;
    this.run = scope.run();
    this.progress = run.progress;
    this.journal = run.journal.state();
  }

  boolean isKnown(Request step) {
    return step.captures() != null && occurrencesOf(step).isWaitingFor(step.captures());
  }

  private Occurrences occurrencesOf(Request step) {
    return scope.occurrences.computeIfAbsent(
        step.name(), name -> new Occurrences(journal, scope.key(), name));
  }

  Place claim(Request step) {
    Occurrences occurrences = occurrencesOf(step);
    if (step.write() != null) {
      return claimWrite(step, occurrences);
    }
    Place place = step.counted() ? occurrences.next(capturesOf(step)) : occurrences.at(0);
    occurrences
        .guessAt(place.occurrence())
        .filter(guess -> !guess.captures().equals(step.captures()))
        .ifPresent(guess -> part(guess, occurrences.newKey()));
    // A retry is held to the same rules as a rerun: it starts with nothing asked for.
    for (Scope failed :
        Objects.requireNonNullElse(scope.failedAttempts.remove(step.name()), List.<Scope>of())) {
      if (failed.key().equals(place.key())) {
        forget(failed);
      } else {
        handOver(failed);
        failed(step, failed);
      }
    }
    return place;
  }

  /** The owner of a record has come after a turn that was taken for it, and that has not run. */
  private void part(JournalRecord.Meeting guess, String ownKey) {
    run.meetings
        .computeIfAbsent(ownKey, unused -> new ArrayList<>())
        .add(new JournalRecord.Meeting(ownKey, guess.id(), guess.captures(), guess.withoutKey()));
    run.recordMeetings();
    run.journal.append(new JournalRecord.Parted(guess.step(), guess.captures()));
    throw run.stop(new JournalException(Advice.turnsWereMistaken(guess.id()), null));
  }

  void guessed(Request step, Place place, JournalRecord.Meeting meeting) {
    Objects.requireNonNull(scope.occurrences.get(step.name())).guessed(place.occurrence(), meeting);
  }

  private Place claimWrite(Request step, Occurrences occurrences) {
    Place place = occurrences.next(Captures.NONE);
    while (progress.isTaken(place.key())) {
      place = occurrences.next(Captures.NONE);
    }
    StepState own = journal.step(place.key());
    Optional<String> spare =
        own.hasEffect() || scope.nextFailureOf(own, null).isPresent()
            ? Optional.empty()
            : progress.spareFor(place.key()).filter(key -> step.hasLeave() || !skipsOwnWrite(key));
    if (spare.isPresent()) {
      occurrences.giveBack(place.occurrence(), Captures.NONE);
      place = new Place(spare.get(), place.own(), place.occurrence(), false, false);
    }
    progress.take(place.key());
    return place;
  }

  /** Taking another's record must not hide that this operation's own earlier write has changed. */
  private boolean skipsOwnWrite(String spare) {
    return progress
        .unasked(scope.key() + "/")
        .filter(own -> StepKeys.scopeOf(own.key()).equals(scope.key()) && own.mayHaveHappened())
        .anyMatch(
            own ->
                own.writtenAt() < journal.step(spare).writtenAt()
                    && !StepKeys.isInside(spare, scope.key()));
  }

  /** Undoes the claim of a step that has failed. */
  void release(Request step, Place place) {
    Occurrences occurrences = Objects.requireNonNull(scope.occurrences.get(step.name()));
    if (journal.step(place.key()).hasUnknownCaptures()) {
      occurrences.free(place.occurrence());
    } else if (place.key().equals(place.own())) {
      occurrences.giveBack(place.occurrence(), capturesOf(step));
    }
    if (step.write() != null) {
      progress.release(place.key());
    }
  }

  private static String capturesOf(Request step) {
    return Objects.requireNonNullElse(step.captures(), Captures.NONE);
  }

  /** Notes that the script has come to a write, which therefore guards again in later runs. */
  void asked(String key) {
    progress.asked(key);
    note(key, false);
    StepState write = journal.step(key);
    if (write.replacement().isPresent() || write.isWaived()) {
      run.journal.append(new JournalRecord.Restored(key));
    }
  }

  void succeeded(String key) {
    asked(key);
    progress.take(key);
    note(key, true);
    run.prepared.add(journal.step(key));
  }

  private void note(String key, boolean succeeded) {
    scope
        .outwards()
        .filter(each -> !each.isRoot())
        .forEach(each -> each.writes.put(key, succeeded));
  }

  /**
   * Settles the writes inside a finished operation that it has not asked for.
   *
   * @param shared whether they may be those of an equal operation with other captured values
   * @param resultAt the position of its result, which says nothing of what a later attempt has
   *     written
   */
  void finished(String operation, boolean shared, long resultAt) {
    for (StepState write : journal.writesIn(operation)) {
      if (!write.mayHaveHappened()) {
        progress.asked(write.key());
      } else if (!shared
          && write.writtenAt() < resultAt
          && !write.isLent()
          && !progress.isTaken(write.key())) {
        progress.forget(write.key(), Unasked.PASSED_OVER);
      }
    }
  }

  /** Keeps a failed attempt's writes as asked for, until its operation is tried again. */
  void failed(Request step, Scope attempt) {
    if (!attempt.writes.isEmpty()) {
      scope.failedAttempts.computeIfAbsent(step.name(), unused -> new ArrayList<>()).add(attempt);
    }
  }

  void forget(Scope attempt) {
    Map.copyOf(attempt.writes).forEach((key, succeeded) -> undo(attempt, key, Unasked.NOT_YET));
  }

  private void handOver(Scope attempt) {
    for (String key : List.copyOf(attempt.writes.keySet())) {
      if (journal.step(key).mayHaveHappened()) {
        undo(attempt, key, Unasked.HANDED_OVER);
      }
    }
  }

  private void undo(Scope attempt, String key, Unasked why) {
    boolean succeeded = Boolean.TRUE.equals(attempt.writes.remove(key));
    // One that this attempt did not finish may have been taken up by another step since.
    if (succeeded || !progress.isTaken(key)) {
      scope.outwards().forEach(each -> each.writes.remove(key));
      progress.forget(key, why);
      run.prepared.remove(journal.step(key));
    }
  }
}
