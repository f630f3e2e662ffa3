package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.Selection;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * How a pipeline is run.
 *
 * @param diverging the steps that have leave to diverge from their journals
 */
public record RunOptions(Selection selection, int parallel, List<String> diverging) {
  public Set<String> chosenIn(Outline outline) {
    Selection.requireKnown(diverging, "step", Selection.idsOf(outline));
    return selection.in(outline);
  }

  ExecuteOptions of(Instance instance, boolean onFork) {
    int attempts = instance.policy().retries() + 1;
    ExecuteOptions options =
        ExecuteOptions.defaults()
            .withRetry(
                onFork
                    ? new RetryPolicy(attempts, Duration.ZERO, Duration.ZERO)
                    : new RetryPolicy(attempts, Duration.ofSeconds(1), Duration.ofSeconds(30)));
    return givesLeave(instance) ? options.allowingDivergence() : options;
  }

  boolean givesLeave(Instance instance) {
    return !Collections.disjoint(
        diverging, List.of(instance.id(), instance.stem(), instance.step()));
  }
}
