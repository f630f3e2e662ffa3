package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What applying a pipeline would do.
 *
 * @param outcomes in the order in which they come, with the steps that wait already
 * @param errors the reasons for which no step was tried
 * @param names what its addresses and calls are called in the end
 * @param renamed by a step's id, the names that it gives to proxies
 */
public record Forecast(
    Survey survey,
    RunOptions options,
    List<StepOutcome> outcomes,
    List<Cost> costs,
    List<String> warnings,
    List<String> errors,
    KnownContracts names,
    Map<String, List<AddressRef>> renamed) {

  /**
   * What the deployer would pay on one chain.
   *
   * @param gasPrice the real chain's, now
   * @param value the wei sent along
   */
  public record Cost(
      ChainEntry chain,
      Address deployer,
      int transactions,
      long gas,
      BigInteger gasPrice,
      BigInteger value,
      BigInteger balance) {
    public BigInteger fees() {
      return gasPrice.multiply(BigInteger.valueOf(gas));
    }

    public BigInteger total() {
      return fees().add(value);
    }
  }

  /** Returns the names without those that only a later upgrade gives. */
  public KnownContracts namesIn(StepOutcome step) {
    if (renamed.isEmpty()) {
      return names;
    }
    Set<AddressRef> later = new HashSet<>();
    Set<AddressRef> sofar = new HashSet<>();
    boolean isPast = false;
    for (StepOutcome each : outcomes) {
      (isPast ? later : sofar).addAll(renamed.getOrDefault(each.instance().id(), List.of()));
      isPast |= each.instance().id().equals(step.instance().id());
    }
    return new KnownContracts(
        names.named(),
        names.addresses().stream()
            .filter(ref -> sofar.contains(ref) || !later.contains(ref))
            .toList());
  }

  public List<StepOutcome> failures() {
    return outcomes.stream().filter(each -> each.kind() == StepOutcome.Kind.FAILED).toList();
  }

  public boolean succeeded() {
    return errors.isEmpty() && failures().isEmpty();
  }

  /** Returns whether a step is to be applied, or a proposal to be executed. */
  public boolean hasWork() {
    return outcomes.stream().anyMatch(Forecast::isWork) || !unplanned().isEmpty();
  }

  /** Returns whether an apply would send or propose anything now. */
  public boolean writesNow() {
    return outcomes.stream()
        .filter(each -> each.phase() == 0 && !survey.of(each.instance()).isApplied())
        .anyMatch(each -> each.hasChanged() || !each.proposals().isEmpty());
  }

  private static boolean isWork(StepOutcome outcome) {
    return switch (outcome.kind()) {
      case DONE, WAITING, FAILED -> true;
      case SKIPPED, PASSED_OVER -> outcome.hasChanged();
    };
  }

  /** Returns the chosen instances that are not done, and to which it could not come. */
  public List<Instance> unplanned() {
    Set<String> ids = new HashSet<>(options.chosenIn(survey.outline()));
    outcomes.forEach(each -> ids.remove(each.instance().id()));
    return survey.outline().instances().stream()
        .filter(each -> ids.contains(each.id()) && !survey.of(each).isSettled())
        .toList();
  }
}
