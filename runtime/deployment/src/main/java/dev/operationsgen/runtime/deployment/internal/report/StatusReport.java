package dev.operationsgen.runtime.deployment.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import dev.operationsgen.runtime.deployment.internal.run.Failures;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.Finding;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** How far a pipeline is, and what to do next. */
public final class StatusReport {
  /** An instance, or a step that has none here. */
  public record Row(
      String id, String step, List<String> chains, StepStatus status, String detail) {}

  private final Survey survey;
  private final EnvironmentFile environment;
  private final Map<String, String> heldUp;
  private final TransactionsReport transactions;
  private final List<ProposalReport> proposals;
  private final List<MessageReport> messages;

  public StatusReport(Survey survey) {
    this.survey = survey;
    this.environment = survey.outline().environment();
    this.messages =
        survey.messages().stream().map(each -> new MessageReport(environment, each)).toList();
    this.heldUp = survey.heldUp();
    this.transactions = new TransactionsReport(environment, survey.open());
    this.proposals =
        survey.proposals().stream()
            .filter(
                each ->
                    !each.isWithdrawn()
                        && (!each.isDead() || survey.findings().containsKey(each.id())))
            .sorted(Comparator.comparingLong(FiledProposal::operationsAhead))
            .map(each -> new ProposalReport(environment, each))
            .toList();
  }

  public List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (PipelineStep step : survey.outline().steps()) {
      if (step.instances().isEmpty()) {
        rows.add(
            new Row(
                step.id(),
                step.id(),
                List.of(),
                StepStatus.SKIPPED,
                "it has nothing for this environment"));
      }
      step.instances().stream().map(survey::of).map(this::row).forEach(rows::add);
    }
    return rows;
  }

  private Row row(Finding finding) {
    Instance instance = finding.instance();
    String detail = Failures.withFlags(environment.withNames(finding.detail()), instance.id());
    if (finding.status() == StepStatus.PENDING && heldUp.containsKey(instance.step())) {
      detail = "it waits for " + heldUp.get(instance.step());
    } else if (finding.status() == StepStatus.WAITING && !survey.errors().isEmpty()) {
      detail = "or done: because of the error, no chain was asked about its proposal";
    }
    return new Row(
        instance.id(),
        instance.step(),
        instance.chains().stream().map(ChainEntry::name).toList(),
        finding.status(),
        detail);
  }

  public List<NextStep> next() {
    if (!survey.errors().isEmpty()) {
      return List.of();
    }
    List<NextStep> next = new ArrayList<>();
    List<Finding> open =
        survey.findings().values().stream()
            .filter(each -> !each.isSettled() && each.status() != StepStatus.WAITING)
            .toList();
    String apply = NextStep.command(environment, "apply");
    Optional<Finding> blocked = open.stream().filter(Finding::isBlocked).findFirst();
    Optional<Finding> unfinished =
        open.stream()
            .filter(
                each ->
                    each.status() == StepStatus.UNFINISHED
                        && !heldUp.containsKey(each.instance().step()))
            .findFirst();
    long ready = open.stream().filter(each -> !heldUp.containsKey(each.instance().step())).count();
    List<String> unplannable =
        open.stream()
            .map(Finding::instance)
            .filter(each -> !heldUp.containsKey(each.step()))
            .takeWhile(each -> !each.canBePlanned())
            .map(Instance::step)
            .toList();
    if (blocked.isPresent()) {
      next.add(
          NextStep.of(
              "Mend "
                  + blocked.get().instance().id()
                  + " as it says above. Nothing that needs it is applied until then."));
    } else if (!unplannable.isEmpty()) {
      next.add(
          NextStep.of(
              "Solana cannot be forked, so apply "
                  + Sheet.count(unplannable.size(), "step")
                  + " without a plan:",
              NextStep.command(
                  environment,
                  Stream.concat(Stream.of("apply", "--no-plan"), unplannable.stream().distinct())
                      .toArray())));
    } else if (unfinished.isPresent()) {
      next.add(
          NextStep.of(
              "If "
                  + unfinished.get().instance().id()
                  + " has failed, mend the cause. Then go on from where it stopped:",
              apply));
    } else if (ready > 0) {
      next.add(
          NextStep.of("See the plan for " + Sheet.count(ready, "step") + ", and apply it:", apply));
    }
    transactions.next().ifPresent(next::add);
    proposals.stream().flatMap(each -> each.next().stream()).distinct().forEach(next::add);
    messages.forEach(each -> each.next().ifPresent(next::add));
    if (blocked.isEmpty() && open.size() > ready) {
      next.add(NextStep.of("Then apply the rest:", apply));
    }
    return next.isEmpty() ? List.of(NextStep.of("Nothing: every step is done.")) : next;
  }

  public Sheet sheet() {
    Sheet sheet =
        new Sheet()
            .heading(
                "Steps in "
                    + environment.name()
                    + (survey.errors().isEmpty() ? "" : ", by the journals alone"));
    List<Row> rows = rows();
    int width = Math.min(48, rows.stream().mapToInt(row -> row.id().length()).max().orElse(0)) + 2;
    for (Row row : rows) {
      sheet.line(
          2,
          toneOf(row.status()),
          (padded(row.status().toString(), 12)
                  + padded(row.id(), width)
                  + String.join(", ", row.chains()))
              .strip());
      Optional.ofNullable(survey.findings().get(row.id()))
          .map(finding -> finding.instance().value())
          .filter(value -> !value.isEmpty())
          .ifPresent(value -> sheet.line(14, Sheet.Tone.DIM, "for " + value));
      if (!row.detail().isEmpty()) {
        sheet.message(14, Sheet.Tone.DIM, row.detail());
      }
    }
    return addWhatIsOpen(sheet);
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(Math.max(1, width - text.length()));
  }

  public Sheet addWhatIsOpen(Sheet sheet) {
    List<ProposalReport> open =
        proposals.stream().filter(each -> !each.filed().isExecuted()).toList();
    if (!open.isEmpty() && survey.errors().isEmpty()) {
      sheet.heading("Proposals");
      for (ProposalReport each : open) {
        sheet.line(2, Sheet.Tone.NOTICE, each.filed().file().toString()).line(4, each.summary());
        each.signatures().forEach(line -> sheet.line(6, Sheet.Tone.DIM, line));
      }
    }
    sheet.section(
        "Messages for a Solana multisig",
        Sheet.Tone.NOTICE,
        messages.stream()
            .filter(each -> !each.filed().isExecuted())
            .map(each -> each.filed().file() + "\n" + each.summary())
            .toList());
    transactions.addTo(sheet);
    sheet
        .section("Warnings", Sheet.Tone.NOTICE, survey.warnings())
        .section("Errors", Sheet.Tone.BAD, survey.errors());
    NextStep.addTo(sheet, next());
    return sheet;
  }

  private static Sheet.Tone toneOf(StepStatus status) {
    return switch (status) {
      case DONE -> Sheet.Tone.GOOD;
      case PENDING -> Sheet.Tone.PLAIN;
      case WAITING -> Sheet.Tone.NOTICE;
      case SKIPPED -> Sheet.Tone.DIM;
      case UNFINISHED, CHANGED -> Sheet.Tone.BAD;
    };
  }

  public ObjectNode toJson() {
    ObjectNode json = Reports.object().put("environment", environment.name());
    Reports.objects(
        json,
        "steps",
        rows(),
        row ->
            Reports.strings(
                    Reports.object().put("id", row.id()).put("step", row.step()),
                    "chains",
                    row.chains())
                .put("state", row.status().toString())
                .put("detail", row.detail()));
    Reports.objects(json, "proposals", proposals, ProposalReport::toJson);
    if (!messages.isEmpty()) {
      Reports.objects(json, "messages", messages, MessageReport::toJson);
    }
    transactions.addTo(json);
    Reports.objects(json, "next", next(), NextStep::toJson);
    return Reports.strings(
        Reports.strings(json, "warnings", survey.warnings()), "errors", survey.errors());
  }
}
