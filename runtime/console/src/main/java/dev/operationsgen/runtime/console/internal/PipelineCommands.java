package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.report.OffchainReport;
import dev.operationsgen.runtime.deployment.internal.report.PlanReport;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.report.StatusReport;
import dev.operationsgen.runtime.deployment.internal.run.Applied;
import dev.operationsgen.runtime.deployment.internal.run.Forecast;
import dev.operationsgen.runtime.deployment.internal.run.Operator;
import dev.operationsgen.runtime.deployment.internal.run.RunOptions;
import dev.operationsgen.runtime.deployment.internal.run.SeenOnSolana;
import dev.operationsgen.runtime.deployment.internal.run.SeenWrite;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code status}, {@code plan} and {@code apply}, in one environment or in several in turn. */
record PipelineCommands(Context context) {
  private static final String COMPLETE = "complete";

  Verdict status() {
    return inEach(this::status, verdict -> true);
  }

  Verdict plan() {
    RunOptions options = context.typed.runOptions();
    boolean isMarkdown = context.typed.hasFormat("markdown");
    return inEach(operator -> plan(operator, options, isMarkdown), verdict -> true);
  }

  Verdict apply() {
    RunOptions options = context.typed.runOptions();
    return inEach(
        operator -> apply(operator, options),
        verdict -> verdict.isOk() && verdict.json().path(COMPLETE).asBoolean());
  }

  private Verdict inEach(Function<Operator, Verdict> command, Predicate<Verdict> goesOn) {
    List<Outline> outlines = context.outlines(context.environments());
    List<Verdict> verdicts = new ArrayList<>();
    for (Outline outline : outlines) {
      if (!verdicts.isEmpty()) {
        context.show(new Sheet().line(0, ""));
        if (!goesOn.test(verdicts.get(verdicts.size() - 1))) {
          context.tell(
              new Sheet()
                  .line(
                      0,
                      Sheet.Tone.NOTICE,
                      outline.environment().name()
                          + " was not started, since the environment before it is not done."));
          break;
        }
      }
      try (Operator operator = context.project.operator(outline)) {
        verdicts.add(command.apply(operator));
      } catch (OperationException e) {
        verdicts.add(Dispatcher.failed(context.terminal, e));
      }
    }
    return outlines.size() == 1 ? verdicts.get(0) : Verdict.ofAll(verdicts);
  }

  private Verdict status(Operator operator) {
    Survey survey = operator.survey();
    StatusReport report = new StatusReport(survey);
    context.show(report.sheet());
    return Verdict.of(survey.errors().isEmpty(), report.toJson());
  }

  private Verdict plan(Operator operator, RunOptions options, boolean isMarkdown) {
    Forecast plan = operator.plan(operator.survey(), options);
    PlanReport report = new PlanReport(plan);
    if (isMarkdown) {
      context.showRaw(report.markdown());
    } else {
      context.show(report.sheet());
    }
    boolean hasWork = plan.succeeded() && plan.hasWork() && context.typed.has(Flag.EXIT_CODE);
    return hasWork
        ? new Verdict(Verdict.HAS_WORK, report.toJson())
        : Verdict.of(plan.succeeded(), report.toJson());
  }

  private Verdict apply(Operator operator, RunOptions options) {
    Survey survey = operator.survey();
    operator.connect(survey, options);
    String question = "Apply this to " + operator.outline().environment().name() + "?";
    if (context.typed.has(Flag.NO_PLAN)) {
      List<String> ready = survey.unapplied(options.chosenIn(survey.outline()));
      if (!ready.isEmpty()) {
        context.tell(
            new Sheet()
                .section("Without a plan, these steps are applied", Sheet.Tone.PLAIN, ready)
                .section("Warnings", Sheet.Tone.NOTICE, survey.warnings()));
        context.requireConsent(question);
      }
      return send(operator, options, null);
    }
    Forecast plan = operator.plan(survey, options);
    PlanReport report = new PlanReport(plan);
    context.tell(report.sheet());
    Verdict verdict =
        Verdict.of(
            false,
            Reports.strings(
                Reports.object().put("environment", operator.outline().environment().name()),
                "errors",
                report.errors()));
    if (plan.succeeded()) {
      if (plan.writesNow()) {
        context.requireConsent(question);
      }
      verdict = send(operator, options, plan);
    }
    verdict.json().set("plan", report.toJson());
    return verdict;
  }

  private Verdict send(Operator operator, RunOptions options, @Nullable Forecast plan) {
    context.show(new Sheet().line(0, ""));
    Applied applied = context.resumable(() -> operator.apply(options, plan, context.progress()));
    StatusReport report = new StatusReport(applied.after());
    if (!applied.outcomes().isEmpty()) {
      context.show(new Sheet().line(0, ""));
    }
    Sheet errors = new Sheet();
    applied
        .problems()
        .forEach(
            problem -> errors.message(0, Sheet.Tone.BAD, "operations: " + problem).line(0, ""));
    context.terminal.note(errors);
    if (applied.errors().isEmpty() || !applied.outcomes().isEmpty()) {
      context.show(report.addWhatIsOpen(new Sheet()));
    }
    if (applied.hasRecorded()) {
      context.show(
          new Sheet()
              .line(0, "")
              .line(
                  0,
                  "Commit "
                      + applied.after().outline().environment().folder()
                      + ": its journals are the only record of what was sent."));
    }
    ObjectNode json =
        Reports.strings(report.toJson(), "errors", applied.problems())
            .put(COMPLETE, applied.isComplete());
    Reports.objects(json, "applied", applied.outcomes(), PipelineCommands::outcomeJson);
    return Verdict.of(applied.succeeded(), json);
  }

  private static JsonNode outcomeJson(StepOutcome step) {
    ObjectNode json =
        Reports.object().put("id", step.instance().id()).put("outcome", Reports.word(step.kind()));
    OffchainReport.addTo(Reports.strings(json, "warnings", step.warnings()), step);
    ArrayNode transactions = json.putArray("transactions");
    for (SeenWrite write : step.writes()) {
      Optional.ofNullable(write.receipt())
          .ifPresent(
              receipt ->
                  transactions.add(
                      transaction(
                          write.chain(),
                          write.intent().call(),
                          receipt.hash().toHex(),
                          receipt.blockNumber())));
    }
    for (SeenOnSolana write : step.onSolana()) {
      write
          .transaction()
          .ifPresent(
              trace ->
                  transactions.add(
                      transaction(write.chain(), write.call(), trace.signature(), trace.slot())));
    }
    return json;
  }

  private static JsonNode transaction(ChainEntry chain, String call, String hash, long block) {
    return Reports.object()
        .put("chain", chain.name())
        .put("call", call)
        .put("hash", hash)
        .put("block", block);
  }
}
