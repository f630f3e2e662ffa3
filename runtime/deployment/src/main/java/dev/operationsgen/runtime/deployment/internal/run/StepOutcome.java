package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import java.util.List;

/**
 * What running one instance of a step has come to.
 *
 * @param phase how often proposals have to be executed before it can run
 * @param failure empty unless it has failed
 */
public record StepOutcome(
    Instance instance,
    int phase,
    Kind kind,
    List<SeenWrite> writes,
    List<SeenOnSolana> onSolana,
    List<OffchainChange.Made> offchain,
    List<FiledProposal> proposals,
    List<String> warnings,
    String failure) {

  /** How it has ended. */
  public enum Kind {
    DONE,
    WAITING,
    SKIPPED,
    /** It has failed, and has {@code allow_failure}. */
    PASSED_OVER,
    FAILED
  }

  /** Returns whether it has sent or prepared anything. */
  boolean hasChanged() {
    return !writes.isEmpty()
        || offchain.stream().anyMatch(made -> made.way() != OffchainChange.Way.PRESENT);
  }

  static StepOutcome failed(Instance instance, int phase, String failure) {
    return new StepOutcome(
        instance,
        phase,
        Kind.FAILED,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        failure);
  }
}
