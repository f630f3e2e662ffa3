package dev.operationsgen.runtime.internal.journal;

import dev.operationsgen.runtime.ChainSelector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which recorded failures a replay must meet again: those after which the script went on
 * writing. Without them it would take another branch and miss those writes. A failure that ended
 * its run is not replayed; the step is tried anew.
 */
final class FailureHistory {
  private record Place(int run, ChainSelector chain, String scope) {}

  private final Map<Place, Long> lastWriteDirectlyIn = new HashMap<>();
  private final Map<Place, Long> lastWriteAnywhereIn = new HashMap<>();
  private final List<StepState.Failure> failedOperations = new ArrayList<>();
  private final NavigableMap<String, StepState> withCaughtFailures = new TreeMap<>();
  private boolean runHasFailure;

  void runStarted() {
    failedOperations.clear();
    runHasFailure = false;
  }

  void failed(StepState state, StepState.Failure failure) {
    if (failure.record.thrown()) {
      runHasFailure = true;
      if (state.failures.isEmpty()) {
        state.failures = new ArrayList<>();
      }
      state.failures.add(failure);
      if (failure.record.chain() == null) {
        failedOperations.add(failure);
      }
    }
  }

  void succeeded(String key) {
    failedOperations.removeIf(failure -> failure.step.equals(key));
  }

  void wrote(String key, ChainSelector chain, int run, long position) {
    if (!runHasFailure) {
      return;
    }
    lastWriteDirectlyIn.put(new Place(run, chain, StepKeys.scopeOf(key)), position);
    for (String step = key; !step.isEmpty(); step = StepKeys.scopeOf(step)) {
      lastWriteAnywhereIn.put(new Place(run, chain, StepKeys.scopeOf(step)), position);
    }
    for (StepState.Failure failure : failedOperations) {
      failure.followedByOtherWrite = !StepKeys.isInside(key, failure.step);
    }
    failedOperations.removeIf(failure -> failure.followedByOtherWrite);
  }

  Optional<JournalRecord.Failed> take(StepState state, int thisRun) {
    if (!state.failuresToRepeat.isEmpty()) {
      StepState.Failure next = state.failuresToRepeat.get(0);
      state.failuresToRepeat = state.failuresToRepeat.subList(1, state.failuresToRepeat.size());
      return Optional.of(next.record);
    }
    while (state.failuresReplayed < state.failures.size()) {
      StepState.Failure failure = state.failures.get(state.failuresReplayed++);
      if (failure.run < thisRun && scriptWentOn(failure)) {
        return Optional.of(failure.record);
      }
    }
    return Optional.empty();
  }

  void caught(JournalRecord.Caught caught, StepState state) {
    for (StepState.Failure failure : state.failures) {
      if (failure.record.report().id().equals(caught.report())) {
        failure.caughtIn = caught.scope();
        withCaughtFailures.put(caught.step(), state);
      }
    }
  }

  /**
   * Lets an operation's next attempt meet the reverts that its handler caught, and so take the same
   * branches.
   */
  void repeatInside(String operation, int thisRun) {
    Predicate<StepState.Failure> caughtInside =
        failure -> failure.caughtIn != null && StepKeys.isInside(failure.caughtIn + "/", operation);
    for (StepState state : StepKeys.atOrInside(withCaughtFailures, operation).values()) {
      Stream<StepState.Failure> met =
          IntStream.range(0, state.failures.size())
              .filter(i -> i < state.failuresReplayed || state.failures.get(i).run == thisRun)
              .mapToObj(state.failures::get);
      state.failuresToRepeat =
          Stream.concat(
                  met.filter(caughtInside),
                  state.failuresToRepeat.stream().filter(caughtInside.negate()))
              .toList();
    }
  }

  private boolean scriptWentOn(StepState.Failure failure) {
    if (failure.caughtIn != null) {
      return true;
    }
    ChainSelector chain = failure.record.chain();
    if (chain == null) {
      return failure.followedByOtherWrite;
    }
    if (failure.record.cause() == null) {
      return false;
    }
    // Writes in a sequence beside an enclosing one may be parallel work, so they prove nothing.
    Map<Place, Long> writes = lastWriteAnywhereIn;
    for (String step = failure.step; !step.isEmpty(); step = StepKeys.scopeOf(step)) {
      if (writes.getOrDefault(new Place(failure.run, chain, StepKeys.scopeOf(step)), 0L)
          > failure.position) {
        return true;
      }
      writes = lastWriteDirectlyIn;
    }
    return false;
  }
}
