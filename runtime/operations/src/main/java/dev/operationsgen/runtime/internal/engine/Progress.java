package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Which of the journal's writes this run has asked for so far. */
final class Progress {
  /** Why a recorded write is not among those that were asked for. */
  enum Unasked {
    /** The script may still come to it. */
    NOT_YET,
    /** Its operation failed, and an equal one is taken for another try of that. */
    HANDED_OVER,
    /** Its operation has finished without it. */
    PASSED_OVER
  }

  private final JournalState journal;
  private final NavigableMap<String, Unasked> unasked = new TreeMap<>();
  private final Set<String> taken = new HashSet<>();
  private final Map<String, NavigableSet<String>> spareByShape = new HashMap<>();

  Progress(JournalState journal) {
    this.journal = journal;
    journal.writesIn(StepKeys.ROOT).forEach(write -> forget(write.key(), Unasked.NOT_YET));
  }

  /** Returns the writes that count, were not asked for, and have a key that begins so. */
  Stream<StepState> unasked(String prefix) {
    return StepKeys.beginning(unasked, prefix).keySet().stream()
        .map(journal::step)
        .filter(StepState::isAccountedFor);
  }

  Optional<Unasked> whyUnasked(String write) {
    return Optional.ofNullable(unasked.get(write));
  }

  /** Returns whether a step of this run has the write as its result, or is working on it. */
  boolean isTaken(String write) {
    return taken.contains(write);
  }

  /** Returns a record of this very write that an equal operation made and no step has taken. */
  Optional<String> spareFor(String write) {
    return Stream.ofNullable(spareByShape.get(StepKeys.shapeOf(write)))
        .flatMap(Set::stream)
        .filter(key -> journal.step(key).hasEffect())
        .filter(key -> unasked.get(key) != Unasked.PASSED_OVER)
        .findFirst();
  }

  void take(String write) {
    taken.add(write);
    spares(write).remove(write);
  }

  void release(String write) {
    taken.remove(write);
    spares(write).add(write);
  }

  void asked(String write) {
    unasked.remove(write);
  }

  void forget(String write, Unasked why) {
    release(write);
    unasked.put(write, why);
  }

  private NavigableSet<String> spares(String write) {
    return spareByShape.computeIfAbsent(
        StepKeys.shapeOf(write),
        // Shorter keys first, so that the tenth occurrence comes after the ninth.
        unused -> new TreeSet<>(Comparator.comparing(String::length).thenComparing(key -> key)));
  }
}
