package dev.operationsgen.runtime.internal.journal;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Which steps each attempt of a scope has come to. An attempt is named by the position at which it
 * began: that of its run, or the end of the attempt before it.
 */
public final class Attempts {
  private final Map<String, Long> ends = new HashMap<>();
  private final Map<String, Set<Long>> metIn = new HashMap<>();
  private final Map<String, Long> startedAt = new HashMap<>();
  private final Map<String, JournalRecord.Meeting> operations = new HashMap<>();
  private final Map<String, Long> passedIn = new HashMap<>();
  private final NavigableSet<Long> runs = new TreeSet<>();
  private final Map<String, NavigableSet<Long>> lists = new HashMap<>();
  private long runStart;

  Attempts() {}

  void runStarted(long position) {
    runs.add(position);
    runStart = position;
    ends.clear();
    startedAt.clear();
  }

  void started(JournalRecord.Meeting operation, long position) {
    startedAt.put(operation.step(), position);
    operations.put(operation.step(), operation);
    met(operation.step());
  }

  void met(String key) {
    for (String step = key; !step.isEmpty(); step = StepKeys.scopeOf(step)) {
      metIn.computeIfAbsent(step, unused -> new HashSet<>()).add(current(StepKeys.scopeOf(step)));
    }
  }

  void together(List<String> steps, long position) {
    steps.forEach(step -> lists.computeIfAbsent(step, unused -> new TreeSet<>()).add(position));
  }

  /** Returns whether both branches have been in one list of steps, in any run. */
  public boolean wereTogether(StepKeys.Fork fork) {
    return wereTogetherSince(fork, 0);
  }

  boolean wereTogetherSince(StepKeys.Fork fork, long position) {
    NavigableSet<Long> first = lists.get(fork.first());
    NavigableSet<Long> second = lists.get(fork.second());
    return first != null
        && second != null
        && !Collections.disjoint(first.tailSet(position), second);
  }

  /** A step that the journal refused has not shown that it belongs beside the others. */
  void refused(String key) {
    attemptsThatMet(key).remove(current(StepKeys.scopeOf(key)));
  }

  /** Notes that a loop has gone on to write after one of its turns failed. */
  void passed(String turn) {
    passedIn.put(turn, current(StepKeys.scopeOf(turn)));
  }

  /** Returns whether the second branch ran in a loop that went past a failure of the first. */
  public boolean wasPassed(StepKeys.Fork fork) {
    return attemptsThatMet(fork.second()).contains(passedIn.get(fork.first()));
  }

  void ended(String operation, long position) {
    if (hasMet(operation)) {
      ends.put(operation, position);
    }
  }

  boolean hasMet(String key) {
    return metIn.containsKey(key);
  }

  /** Returns whether a record is of a later run than another. */
  public boolean isOfALaterRun(long position, long other) {
    Long next = runs.higher(other);
    return next != null && position > next;
  }

  long runStart() {
    return runStart;
  }

  long current(String scope) {
    return ends.getOrDefault(scope, runStart);
  }

  boolean startedBefore(String operation, long position) {
    return startedAt.getOrDefault(operation, Long.MAX_VALUE) < position;
  }

  /** Returns an operation's id or, in format 1, which has not recorded that, its label. */
  String idOf(String operation) {
    JournalRecord.Meeting met = operations.get(operation);
    return met == null ? StepKeys.labelOf(operation) : met.id();
  }

  /** Returns whether both branches are one operation, each with a key and an input of its own. */
  public boolean areKeyedTurns(StepKeys.Fork fork) {
    JournalRecord.Meeting first = operations.get(fork.first());
    JournalRecord.Meeting second = operations.get(fork.second());
    return first != null
        && second != null
        && first.id().equals(second.id())
        && first.withoutKey() != null
        && second.withoutKey() != null
        && !first.withoutKey().equals(second.withoutKey())
        && !StepKeys.labelOf(first.step()).equals(StepKeys.labelOf(second.step()));
  }

  /** Returns whether one attempt has come to both branches, given that this one is in the first. */
  public boolean haveRunTogether(StepKeys.Fork fork) {
    Set<Long> second = attemptsThatMet(fork.second());
    return second.contains(current(fork.scope()))
        || !Collections.disjoint(attemptsThatMet(fork.first()), second);
  }

  private Set<Long> attemptsThatMet(String key) {
    return metIn.getOrDefault(key, Collections.emptySet());
  }
}
