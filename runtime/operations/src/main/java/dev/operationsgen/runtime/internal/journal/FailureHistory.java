package dev.operationsgen.runtime.internal.journal;

import dev.operationsgen.runtime.ChainSelector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
    while (state.failuresReplayed < state.failures.size()) {
      StepState.Failure failure = state.failures.get(state.failuresReplayed++);
      if (failure.run < thisRun && scriptWentOn(failure)) {
        return Optional.of(failure.record);
      }
    }
    return Optional.empty();
  }

  private boolean scriptWentOn(StepState.Failure failure) {
    ChainSelector chain = failure.record.chain();
    if (chain == null) {
      return failure.followedByOtherWrite;
    }
    if (failure.record.cause() == null || failure.caught) {
      return failure.caught;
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
