package dev.operationsgen.runtime.deployment.internal.status;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How far a pipeline is in one environment.
 *
 * @param outline with the ids that the journals have
 * @param findings by those ids, in the order in which the steps run
 * @param proposals those of every journal, whether a step has it or not
 * @param errors the reasons to apply nothing at all
 */
public record Survey(
    Outline outline,
    Map<String, Finding> findings,
    List<FiledProposal> proposals,
    List<FiledMessage> messages,
    List<OpenTransaction> open,
    StrayWrites strays,
    List<String> warnings,
    List<String> errors) {

  /** Reads the journals and asks the chains. It takes no lock and changes nothing. */
  public static Survey of(Outline outline, Site site) {
    return new Surveyor(site).survey(outline);
  }

  /** Returns which journals belong to a step, without asking any chain. */
  public static Predicate<String> hasStep(Outline outline, Ledger ledger) {
    Naming naming =
        new Naming(
            outline, ledger.ids().stream().collect(Collectors.toMap(id -> id, ledger::record)));
    return outline.withInstances(naming::adopt).instances().stream()
            .map(Instance::id)
            .collect(Collectors.toSet())
        ::contains;
  }

  public Finding of(Instance instance) {
    return requireNonNull(findings.get(instance.id()));
  }

  /** Returns why some instances cannot be applied. */
  public List<String> obstaclesTo(Set<String> chosen) {
    return Stream.concat(
            errors.stream(),
            findings.values().stream()
                .filter(each -> each.isBlocked() && chosen.contains(each.instance().id()))
                .map(
                    each ->
                        each.instance().at().position()
                            + ": "
                            + each.instance().id()
                            + " "
                            + each.detail()))
        .toList();
  }

  /** Returns the ids of those among some instances that have yet to be applied. */
  public List<String> unapplied(Set<String> chosen) {
    return findings.values().stream()
        .filter(
            each -> chosen.contains(each.instance().id()) && !each.isSettled() && !each.isApplied())
        .map(each -> each.instance().id())
        .toList();
  }

  /** Returns, for each step that is held up, the first waiting instance that it needs. */
  public Map<String, String> heldUp() {
    Map<String, String> heldBy = new HashMap<>();
    Map<String, String> holding = new HashMap<>();
    for (PipelineStep step : outline.steps()) {
      Optional<String> inherited =
          step.dependsOn().stream().map(holding::get).filter(Objects::nonNull).findFirst();
      inherited.ifPresent(id -> heldBy.put(step.id(), id));
      inherited
          .or(
              () ->
                  step.instances().stream()
                      .filter(each -> of(each).status() == StepStatus.WAITING)
                      .map(Instance::id)
                      .findFirst())
          .ifPresent(id -> holding.put(step.id(), id));
    }
    return heldBy;
  }
}
