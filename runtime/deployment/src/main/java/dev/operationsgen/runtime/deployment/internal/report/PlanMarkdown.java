package dev.operationsgen.runtime.deployment.internal.report;

import static dev.operationsgen.runtime.internal.Printable.code;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A plan for a pull request. All text that is not ours stands in a code span, on one line. */
final class PlanMarkdown {
  private final PlanReport report;
  private final StringBuilder out = new StringBuilder();

  PlanMarkdown(PlanReport report) {
    this.report = report;
  }

  String text() {
    block("# Plan for " + code(report.environment.name()));
    block("**" + report.conclusion() + "**");
    messages("Errors", report.errors());
    messages("Warnings", report.warnings());
    block("```mermaid\n" + Graphs.mermaid(report.plan.survey().outline(), notes()) + "```");
    report.calls.forEach(this::chain);
    report.offchain.addTo(out);
    return out.toString().stripTrailing() + "\n";
  }

  private Function<PipelineStep, String> notes() {
    Map<String, String> fates = report.fates();
    return step ->
        step.instances().stream()
            .map(
                instance ->
                    fates.getOrDefault(
                        instance.id(), report.plan.survey().of(instance).status().toString()))
            .distinct()
            .reduce((one, other) -> one + "; " + other)
            .orElse(StepStatus.SKIPPED.toString());
  }

  private void messages(String heading, List<String> messages) {
    if (!messages.isEmpty()) {
      block("## " + heading);
      block(
          messages.stream()
              .map(
                  text ->
                      "- "
                          + text.lines().map(line -> code(line.strip())).collect(joining("\n  - ")))
              .collect(joining("\n")));
    }
  }

  private void chain(ChainEntry chain, List<PlannedCall> calls) {
    block("## Chain " + code(chain.name()) + ", id " + chain.chainId());
    report
        .costOn(chain)
        .ifPresent(
            cost -> block("From " + code(cost.deployer()) + ": " + PlanReport.costInWords(cost)));
    calls.stream()
        .collect(
            Collectors.groupingBy(
                call -> call.step().instance().id(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(own -> step(chain, own));
  }

  private void step(ChainEntry chain, List<PlannedCall> calls) {
    StepOutcome step = calls.get(0).step();
    block("### " + code(step.instance().id()) + (step.phase() == 0 ? "" : ", after the multisig"));
    if (!step.instance().value().isEmpty()) {
      block("It is for " + code(step.instance().value()) + ".");
    }
    if (!step.instance().description().isEmpty()) {
      block("Its description is " + code(step.instance().description()) + ".");
    }
    for (PlannedCall call : calls) {
      out.append("- **").append(call.route()).append("** ").append(code(call.intent().call()));
      out.append(call.remark().isEmpty() ? "" : " (" + call.remark() + ")").append('\n');
      report
          .facts(call, chain)
          .forEach(
              fact ->
                  out.append("  - ")
                      .append(code(fact.getKey() + " " + fact.getValue()))
                      .append('\n'));
      if (call.proposal() != null) {
        out.append("  - ").append(code("from " + call.proposal().caller())).append('\n');
      }
    }
    out.append('\n');
  }

  private void block(String text) {
    out.append(text).append("\n\n");
  }
}
