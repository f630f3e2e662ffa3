package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Numbers the steps of one identity in one attempt of a scope. A step gets the number that it has
 * had before with the same captured values, or else the lowest that is free.
 */
final class Occurrences {
  private final String scope;
  private final String name;
  private final BitSet given = new BitSet();
  private final Map<String, NavigableSet<Integer>> waiting = new HashMap<>();
  private final Map<Integer, String> holders = new HashMap<>();
  private final Map<Integer, JournalRecord.Meeting> guesses = new HashMap<>();
  private final boolean hasTwins;
  private final boolean twinsDiffer;
  private int recorded;
  private int lowestFree;

  Occurrences(JournalState journal, String scope, String name) {
    this.scope = scope;
    this.name = name;
    for (; journal.has(key(recorded)); recorded++) {
      for (String captures : journal.step(key(recorded)).captures()) {
        giveBack(recorded, captures);
      }
    }
    int twins = recorded;
    hasTwins = twins > 1;
    twinsDiffer = hasTwins && waiting.values().stream().allMatch(same -> same.size() < twins);
  }

  boolean isWaitingFor(String captures) {
    return waiting.containsKey(captures);
  }

  Place next(String captures) {
    Integer before = waiting.containsKey(captures) ? waiting.get(captures).pollFirst() : null;
    lowestFree = given.nextClearBit(lowestFree);
    Place place = at(before == null ? lowestFree : before);
    String other = holders.put(place.occurrence(), captures);
    return other == null || other.equals(captures)
        ? place
        : new Place(place.key(), place.own(), place.occurrence(), hasTwins, true);
  }

  /**
   * Notes that an operation has used another digest's records, with nothing to show that they fit.
   */
  void guessed(int occurrence, JournalRecord.Meeting by) {
    guesses.put(occurrence, by);
  }

  Optional<JournalRecord.Meeting> guessAt(int occurrence) {
    return Optional.ofNullable(guesses.get(occurrence));
  }

  /** Returns a key that no step has had. */
  String newKey() {
    return at(given.nextClearBit(recorded)).key();
  }

  Place at(int occurrence) {
    given.set(occurrence);
    String key = key(occurrence);
    return new Place(key, key, occurrence, hasTwins, twinsDiffer);
  }

  /** A failed step is not counted: the next with its captured values is another try of it. */
  void giveBack(int occurrence, String captures) {
    waiting.computeIfAbsent(captures, unused -> new TreeSet<>()).add(occurrence);
  }

  /** Lets the next step have a failed one's number, whatever it has captured. */
  void free(int occurrence) {
    given.clear(occurrence);
    holders.remove(occurrence);
    lowestFree = Math.min(lowestFree, occurrence);
  }

  private String key(int occurrence) {
    return StepKeys.key(scope, name, occurrence);
  }
}
