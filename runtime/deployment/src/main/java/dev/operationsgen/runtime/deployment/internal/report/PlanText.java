package dev.operationsgen.runtime.deployment.internal.report;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.internal.Printable;
import java.util.List;

/** A plan for a terminal. */
record PlanText(PlanReport report) {
  private static final int LONGEST_VALUE = 2_000;

  Sheet sheet() {
    Sheet sheet = new Sheet().heading("Plan for " + report.environment.name());
    report.fates().forEach((id, fate) -> sheet.line(2, id + " " + fate));
    report.calls.forEach((chain, calls) -> addChain(sheet, chain, calls));
    report.offchain.addTo(sheet);
    sheet
        .section("Warnings", Sheet.Tone.NOTICE, report.warnings())
        .section("Errors", Sheet.Tone.BAD, report.errors());
    return sheet
        .gap()
        .line(
            0, report.plan.succeeded() ? Sheet.Tone.HEADING : Sheet.Tone.BAD, report.conclusion());
  }

  private void addChain(Sheet sheet, ChainEntry chain, List<PlannedCall> calls) {
    sheet.heading(
        "Chain " + chain + (chain.at().has("name") ? " (id " + chain.chainId() + ")" : ""));
    report
        .costOn(chain)
        .ifPresent(cost -> sheet.line(2, Sheet.Tone.DIM, "deployer " + cost.deployer()));
    PlannedCall before = null;
    for (PlannedCall call : calls) {
      if (call.step().phase() > (before == null ? 0 : before.step().phase())) {
        sheet
            .gap()
            .line(
                2,
                Sheet.Tone.NOTICE,
                "Once the multisig has executed the proposals so far; new addresses shift if the deployer sends anything meanwhile:");
      }
      if (before == null || !before.step().instance().id().equals(call.step().instance().id())) {
        addHeading(sheet, call.step().instance());
      }
      addCall(sheet, chain, call);
      before = call;
    }
    report.costOn(chain).ifPresent(cost -> sheet.gap().line(2, PlanReport.costInWords(cost)));
  }

  private static void addHeading(Sheet sheet, Instance step) {
    sheet
        .gap()
        .line(
            2,
            Sheet.Tone.HEADING,
            step.id() + (step.description().isEmpty() ? "" : ": " + step.description()));
    if (!step.value().isEmpty()) {
      sheet.line(4, Sheet.Tone.DIM, "for " + step.value());
    }
  }

  private void addCall(Sheet sheet, ChainEntry chain, PlannedCall call) {
    FiledProposal proposal = call.proposal();
    sheet.line(
        4,
        proposal == null ? Sheet.Tone.GOOD : Sheet.Tone.NOTICE,
        call.route()
            + " "
            + call.intent().call()
            + (call.remark().isEmpty() ? "" : " (" + call.remark() + ")"));
    report
        .facts(call, chain)
        .forEach(
            fact ->
                sheet.line(
                    6, fact.getKey() + " " + Printable.shortened(fact.getValue(), LONGEST_VALUE)));
    if (proposal != null) {
      sheet.line(6, Sheet.Tone.DIM, "from " + proposal.caller());
    }
  }
}
