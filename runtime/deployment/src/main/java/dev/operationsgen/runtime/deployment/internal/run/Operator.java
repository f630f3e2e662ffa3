package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A pipeline that is free of errors, in one environment. */
public record Operator(Outline outline, Site site) implements AutoCloseable {
  public Survey survey() {
    return Survey.of(outline, site);
  }

  public Forecast plan(Survey survey, RunOptions options) {
    return new Planner(site, survey, options).plan();
  }

  /** Reads the keys and asks the nodes that an apply will need, so that none fails midway. */
  public void connect(Survey survey, RunOptions options) {
    for (String id : survey.unapplied(options.chosenIn(survey.outline()))) {
      Instance instance = requireNonNull(survey.findings().get(id)).instance();
      instance.chains().forEach(site::anySender);
      if (instance.calls().stream().anyMatch(JobCall.class::isInstance)) {
        site.requireKnown(site.offchain().distributor().get());
      }
      if (writes(instance) && site.anySender(instance.chain()).account().isEmpty()) {
        throw instance.chain().at().error("has no 'key', and " + id + " writes to this chain");
      }
    }
  }

  private static boolean writes(Instance instance) {
    return instance.calls().stream().anyMatch(ContractCall::needsDeployer);
  }

  /** Applies the steps, and with a plan only as that has shown them. */
  public Applied apply(RunOptions options, @Nullable Forecast plan, Observer observer) {
    if (plan != null && !plan.succeeded()) {
      throw new IllegalArgumentException("a plan that has failed cannot be applied");
    }
    return site.ledger().locked("the pipeline", held -> apply(held, options, plan, observer));
  }

  private Applied apply(
      Ledger.Held held, RunOptions options, @Nullable Forecast plan, Observer observer) {
    // Another process may have applied steps while this one waited for its user, or for the lock.
    Survey before = survey();
    Set<String> chosen = options.chosenIn(before.outline());
    List<String> obstacles = before.obstaclesTo(chosen);
    if (!obstacles.isEmpty()) {
      return new Applied(List.of(), before, chosen, obstacles);
    }
    connect(before, options);
    Venue venue = new Venue(site.file(), held, site::anySender, site.offchain(), false);
    Runner runner = new Runner(before, options, venue, plan, observer);
    List<StepOutcome> outcomes = runner.walk(0, options.parallel());
    return new Applied(
        outcomes,
        outcomes.isEmpty() ? before : survey(),
        chosen,
        runner.passedOver("was not applied"));
  }

  @Override
  public void close() {
    site.close();
  }
}
