package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.deployment.internal.report.PlanReport;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.run.Forecast;
import java.util.List;

/** What applying a {@link Pipeline} would do, as found by running it on forks. Immutable. */
public final class Plan {
  final Pipeline maker;
  final Forecast forecast;

  Plan(Pipeline maker, Forecast forecast) {
    this.maker = maker;
    this.forecast = forecast;
  }

  /** Returns why it cannot be applied, such as a revert with its step and call; empty if it can. */
  public List<String> errors() {
    return new PlanReport(forecast).errors();
  }

  /** Returns whether a step is to be applied, or a proposal to be executed. */
  public boolean hasWork() {
    return forecast.hasWork();
  }

  /** Returns it for a pull request, with the graph. */
  public String toMarkdown() {
    return new PlanReport(forecast).markdown();
  }

  /** Returns what {@code operations plan --json} prints. */
  public String toJson() {
    return Reports.text("plan", forecast.succeeded(), new PlanReport(forecast).toJson());
  }

  /** Returns what {@code operations plan} prints. */
  @Override
  public String toString() {
    return new PlanReport(forecast).sheet().toString();
  }
}
