package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One attempt of an operation, or a whole run: the place within which identical steps are counted.
 */
final class Scope {
  /** The occurrences of one identity that have succeeded or are running. */
  private static final class Taken {
    final BitSet bits = new BitSet();
    int lowestFree;
  }

  private final String key;
  private final boolean divergenceAllowed;
  private final Map<String, Taken> occurrences = new HashMap<>();
  private final List<Report<?>> reports = new ArrayList<>();
  private boolean ended;

  Scope(String key, boolean divergenceAllowed) {
    this.key = key;
    this.divergenceAllowed = divergenceAllowed;
  }

  static Scope root() {
    return new Scope(StepKeys.ROOT, false);
  }

  String key() {
    return key;
  }

  boolean isRoot() {
    return key.equals(StepKeys.ROOT);
  }

  boolean divergenceAllowed() {
    return divergenceAllowed;
  }

  synchronized int take(String name) {
    if (ended) {
      throw new IllegalStateException(
          "the operation that was given this bundle has returned; wait for its threads inside it");
    }
    Taken taken = occurrences.computeIfAbsent(name, unused -> new Taken());
    int occurrence = taken.bits.nextClearBit(taken.lowestFree);
    taken.bits.set(occurrence);
    taken.lowestFree = occurrence + 1;
    return occurrence;
  }

  synchronized void release(String name, int occurrence) {
    Taken taken = requireNonNull(occurrences.get(name));
    taken.bits.clear(occurrence);
    taken.lowestFree = Math.min(taken.lowestFree, occurrence);
  }

  synchronized void add(Report<?> report) {
    reports.add(report);
  }

  synchronized List<Report<?>> reports() {
    return List.copyOf(reports);
  }

  synchronized void end() {
    ended = true;
  }
}
