package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One attempt of an operation, or a whole run: the place within which identical steps are counted.
 */
final class Scope {
  /** What the steps of a scope, and of all inside it, may do. */
  enum Mode {
    NORMAL,
    /** They may write although the script no longer matches its journal. */
    DIVERGING,
    /** They only replay, since the enclosing operation has finished before. */
    REPLAYING,
    /** They only read. */
    READING
  }

  /** The occurrences of one identity that have succeeded or are running. */
  private static final class Taken {
    final BitSet bits = new BitSet();
    int lowestFree;
  }

  /** Held while a value is made, so that two threads remember the same one. */
  final Object remembering = new Object();

  private final @Nullable Scope parent;
  private final String key;
  private final Mode mode;
  private final Thread owner = Thread.currentThread();
  private final Map<String, Taken> occurrences = new HashMap<>();
  private final List<Report<?>> reports = new ArrayList<>();
  private final List<JournalRecord.Failed> revertsSeen = new ArrayList<>();
  private boolean ended;

  private Scope(@Nullable Scope parent, String key, Mode mode) {
    this.parent = parent;
    this.key = key;
    this.mode = mode;
  }

  static Scope root(Mode mode) {
    return new Scope(null, StepKeys.ROOT, mode);
  }

  Scope child(String childKey, Mode wanted) {
    return new Scope(this, childKey, mode.compareTo(wanted) > 0 ? mode : wanted);
  }

  String key() {
    return key;
  }

  boolean isRoot() {
    return parent == null;
  }

  Mode mode() {
    return mode;
  }

  /** Returns this scope and all that enclose it. */
  Stream<Scope> outwards() {
    return parent == null ? Stream.of(this) : Stream.concat(Stream.of(this), parent.outwards());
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

  /**
   * Notes reverts that are thrown into this scope's own code. On another thread they are part of
   * parallel work, and what that thread does next is no answer to them.
   */
  synchronized void saw(List<JournalRecord.Failed> reverts) {
    if (Thread.currentThread().equals(owner)) {
      revertsSeen.addAll(reverts);
    }
  }

  synchronized List<JournalRecord.Failed> takeRevertsSeen() {
    if (!Thread.currentThread().equals(owner)) {
      return List.of();
    }
    List<JournalRecord.Failed> taken = List.copyOf(revertsSeen);
    revertsSeen.clear();
    return taken;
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
