package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.deployment.internal.status.Survey;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What an apply has done.
 *
 * @param after how far the pipeline is now
 * @param errors the reasons for which some steps, or all, were not tried
 */
public record Applied(
    List<StepOutcome> outcomes, Survey after, Set<String> chosen, List<String> errors) {
  private List<StepOutcome> failures() {
    return outcomes.stream().filter(each -> each.kind() == StepOutcome.Kind.FAILED).toList();
  }

  /** Returns all that kept it from its end, in words. */
  public List<String> problems() {
    return Stream.concat(
            errors.stream(),
            failures().stream()
                .map(step -> "step " + step.instance().id() + " failed:\n" + step.failure()))
        .toList();
  }

  /** Returns whether it has made a write, or left one open. */
  public boolean hasRecorded() {
    return !after.open().isEmpty()
        || outcomes.stream()
            .anyMatch(
                each ->
                    !each.writes().isEmpty()
                        || !each.onSolana().isEmpty()
                        || !each.offchain().isEmpty());
  }

  public boolean succeeded() {
    return errors.isEmpty() && failures().isEmpty();
  }

  /** Returns whether none of the chosen steps has still to run, or to wait. */
  public boolean isComplete() {
    Set<String> open = new HashSet<>(chosen);
    outcomes.stream()
        .filter(each -> each.kind() == StepOutcome.Kind.PASSED_OVER)
        .forEach(each -> open.remove(each.instance().id()));
    return after.findings().values().stream()
        .noneMatch(each -> open.contains(each.instance().id()) && !each.isSettled());
  }
}
