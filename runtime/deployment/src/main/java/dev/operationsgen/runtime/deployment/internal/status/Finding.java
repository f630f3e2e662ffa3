package dev.operationsgen.runtime.deployment.internal.status;

import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import java.util.List;

/**
 * How far one instance of a step is.
 *
 * @param detail why, or empty
 * @param isBlocked whether the detail is a reason to apply nothing that needs it
 * @param isApplied whether its changeset has finished and is saved
 */
public record Finding(
    Instance instance,
    StepStatus status,
    String detail,
    boolean isBlocked,
    boolean isApplied,
    List<FiledProposal> proposals) {
  static Finding of(Instance instance, StepStatus status, String detail) {
    return new Finding(instance, status, detail, false, false, List.of());
  }

  static Finding blocked(Instance instance, StepStatus status, String why) {
    return new Finding(instance, status, why, true, false, List.of());
  }

  public boolean isSettled() {
    return status == StepStatus.DONE || status == StepStatus.SKIPPED;
  }
}
