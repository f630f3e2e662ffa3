package dev.operationsgen.runtime.internal.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the failures for which a later write may have stood in. No record can show a {@code catch},
 * so every write that follows a failure in its run counts, on any thread and chain, except:
 *
 * <ul>
 *   <li>one in a later attempt of the operation that failed;
 *   <li>one in an operation that was already running beside the one that failed;
 *   <li>one in another step of the same {@code executeAll};
 *   <li>after anything but a revert, one in another turn of a loop over one operation.
 * </ul>
 */
public final class Fallbacks {
  /** A failure that the script has seen in this run. */
  public static final class Thrown {
    private final StepState step;
    private final JournalRecord.Failed record;
    private final long position;
    private final boolean revert;

    /** Set if it left a transaction on its way, which a rerun must take up instead of failing. */
    private final boolean unresolved;

    private Thrown(
        StepState step,
        JournalRecord.Failed record,
        long position,
        boolean revert,
        boolean unresolved) {
      this.step = step;
      this.record = record;
      this.position = position;
      this.revert = revert;
      this.unresolved = unresolved;
    }

    public JournalRecord.Failed record() {
      return record;
    }

    /** Returns whether the journal refused the step, and it has not succeeded since. */
    public boolean isRefusal() {
      return record.diverged() != null
          && step.newestResult().filter(result -> result.position() > position).isEmpty();
    }
  }

  private record Loop(String scope, String id) {}

  private final Attempts attempts;
  private final List<Thrown> thrown = new ArrayList<>();

  /** Those for which no write has stood in yet, by step. */
  private final NavigableMap<String, List<Thrown>> loose = new TreeMap<>();

  private final NavigableMap<String, StepState> kept = new TreeMap<>();
  private final Map<String, String> reopenedFrom = new HashMap<>();

  // What a loop has gone past is not looked at again until it ends, so that opening stays linear.
  private final Set<Loop> loops = new HashSet<>();
  private final Set<Thrown> outsideLoops = new LinkedHashSet<>();

  Fallbacks(Attempts attempts) {
    this.attempts = attempts;
  }

  /** Returns all of this run. */
  public Stream<Thrown> thrown() {
    return thrown.stream();
  }

  /** Returns the steps of any run that have a failure to replay, and a key that begins so. */
  public Stream<StepState> stoodInFor(String prefix) {
    return StepKeys.beginning(kept, prefix).values().stream()
        .filter(step -> !step.failures.isEmpty());
  }

  void runStarted() {
    thrown.clear();
    loose.clear();
    loops.clear();
    outsideLoops.clear();
  }

  void failed(StepState step, JournalRecord.Failed record, long position, boolean unresolved) {
    String key = step.key();
    long attempt = attempts.current(key);
    Predicate<Thrown> inThisAttempt = inner -> inner.step != step && inner.position > attempt;
    if (!record.thrown()) {
      drop(key, inThisAttempt);
      return;
    }
    boolean revert =
        record.cause() != null || inside(key).filter(inThisAttempt).anyMatch(inner -> inner.revert);
    Thrown failure = new Thrown(step, record, position, revert, unresolved);
    thrown.add(failure);
    if (reopenedFrom.containsKey(key) && !unresolved) {
      // What stood in for it the first time will only be replayed, which leaves no record.
      keep(failure, reopenedFrom.remove(key));
    } else {
      loose.computeIfAbsent(key, unused -> new ArrayList<>()).add(failure);
      outsideLoops.add(failure);
    }
  }

  /**
   * An operation's result stands on the failures that its last attempt swallowed, and no others.
   */
  void succeeded(String key) {
    reopenedFrom.remove(key);
    if (!loose.isEmpty() && StepKeys.isOperation(key)) {
      long attempt = attempts.current(key);
      inside(key)
          .filter(failure -> failure.position > attempt)
          .forEach(failure -> keep(failure, key));
      drop(key, failure -> true);
    }
  }

  /** Returns the writes that an operation's present attempt has left with an unknown outcome. */
  List<String> leftUnresolved(String operation) {
    long attempt = attempts.current(operation);
    List<String> writes = new ArrayList<>();
    for (int i = thrown.size() - 1; i >= 0 && thrown.get(i).position > attempt; i--) {
      JournalRecord.Failed failed = thrown.get(i).record;
      if (thrown.get(i).unresolved && StepKeys.isInside(failed.step(), operation)) {
        writes.add(failed.recordedUnder());
      }
    }
    return List.copyOf(writes);
  }

  /** Takes back a step's failures since a position. */
  void withdraw(StepState step, long since) {
    step.failures = step.failures.stream().filter(each -> each.position() < since).toList();
    drop(step.key(), failure -> failure.step == step && failure.position > since);
  }

  void reopened(StepState step) {
    step.failures.forEach(failure -> reopenedFrom.put(step.key(), failure.caughtIn()));
    step.failures = List.of();
  }

  void wrote(String write) {
    if (!loops.stream().allMatch(loop -> loopOf(loop.scope(), write).equals(Optional.of(loop)))) {
      loops.clear();
      inside(StepKeys.ROOT).forEach(outsideLoops::add);
    }
    for (Thrown failure : List.copyOf(outsideLoops)) {
      forkIfAfter(failure, write).ifPresent(fork -> follow(failure, fork));
    }
  }

  private void follow(Thrown failure, StepKeys.Fork fork) {
    // Beside this write of another thread, the handler that saw the failure may yet make its own.
    boolean hasEnded = attempts.current(fork.first()) >= failure.position;
    Optional<Loop> loop = loopOf(fork.scope(), fork.first());
    if (!failure.revert && loop.isPresent() && loop.equals(loopOf(fork.scope(), fork.second()))) {
      attempts.passed(fork.first());
      loops.add(loop.get());
      if (hasEnded) {
        outsideLoops.remove(failure);
      }
    } else {
      keep(failure, fork.scope());
      if (hasEnded) {
        forget(failure);
      }
    }
  }

  /** Returns where the two part, if a write made now comes after a failure in the script. */
  public Optional<StepKeys.Fork> forkIfAfter(Thrown failure, String write) {
    String failed = failure.step.key();
    if (write.equals(failed) || StepKeys.isInside(write, failed)) {
      return Optional.empty();
    }
    StepKeys.Fork fork = StepKeys.fork(failed, write);
    boolean laterAttempt = attempts.current(fork.scope()) > failure.position;
    boolean sideBySide =
        StepKeys.isOperation(fork.first())
            && attempts.startedBefore(fork.second(), failure.position);
    boolean inOneList = attempts.wereTogetherSince(fork, attempts.runStart());
    return laterAttempt || sideBySide || inOneList ? Optional.empty() : Optional.of(fork);
  }

  /** Of the scopes that have gone on from a failure, the innermost is the one that caught it. */
  private void keep(Thrown failure, String caughtIn) {
    if (failure.unresolved) {
      return;
    }
    StepState step = failure.step;
    NavigableMap<Long, Failure> all = new TreeMap<>();
    step.failures.forEach(each -> all.put(each.position(), each));
    all.merge(
        failure.position,
        new Failure(failure.record, failure.position, caughtIn),
        (before, now) -> StepKeys.isInside(caughtIn, before.caughtIn()) ? now : before);
    step.failures = List.copyOf(all.values());
    kept.put(step.key(), step);
  }

  private Optional<Loop> loopOf(String scope, String key) {
    return Optional.of(key)
        .filter(inner -> StepKeys.isInside(inner, scope))
        .map(inner -> StepKeys.branch(inner, scope.length()))
        .filter(StepKeys::isOperation)
        .map(turn -> new Loop(scope, attempts.idOf(turn)));
  }

  private Stream<Thrown> inside(String key) {
    return StepKeys.atOrInside(loose, key).values().stream().flatMap(List::stream);
  }

  private void drop(String key, Predicate<Thrown> which) {
    inside(key).filter(which).toList().forEach(this::forget);
  }

  private void forget(Thrown failure) {
    outsideLoops.remove(failure);
    loose.computeIfPresent(
        failure.step.key(), (key, list) -> list.remove(failure) && list.isEmpty() ? null : list);
  }
}
