package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.internal.calls.Generated;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import dev.operationsgen.runtime.deployment.internal.report.Graphs;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.List;
import java.util.stream.Stream;

/** {@code check}, {@code list} and {@code graph}, which need no chain and no key. */
record FileCommands(Context context) {
  private List<String> environments() {
    return context.typed.has(Flag.ENV) ? context.environments() : context.allEnvironments();
  }

  Verdict check() {
    List<String> environments = environments();
    Sheet sheet = new Sheet();
    for (Outline outline : context.outlines(environments)) {
      sheet.line(
          0,
          Sheet.Tone.GOOD,
          outline.environment().name()
              + ": no errors in "
              + Sheet.count(outline.steps().size(), "step")
              + " and "
              + Sheet.count(outline.environment().chains().size(), "chain"));
    }
    context.show(sheet);
    return Verdict.of(true, Reports.strings(Reports.object(), "checked", environments));
  }

  /** The steps and their order are the same in every environment, so any will do. */
  private Outline outline() {
    return context
        .outlines(
            List.of(context.typed.has(Flag.ENV) ? context.environment() : environments().get(0)))
        .get(0);
  }

  Verdict list() {
    Outline outline = outline();
    Sheet sheet = new Sheet().heading("Steps in " + outline.environment().name());
    outline.steps().forEach(step -> add(sheet, step));
    List<String> changesets = context.project.classPath().implementing(Changeset.class);
    List<String> contracts =
        Stream.<Generated>concat(
                context.project.contracts().all().stream(),
                context.project.contracts().programs().stream())
            .map(each -> each.name() + " " + each.version())
            .toList();
    context.show(
        sheet
            .section("Changesets", Sheet.Tone.PLAIN, changesets)
            .section("Contracts", Sheet.Tone.PLAIN, contracts));
    return Verdict.of(
        true,
        Reports.strings(
            Reports.strings(Graphs.toJson(outline), "changesets", changesets),
            "contracts",
            contracts));
  }

  private static void add(Sheet sheet, PipelineStep step) {
    sheet.line(2, step.id() + (step.description().isEmpty() ? "" : ": " + step.description()));
    Document.Value at = step.at();
    String work =
        at.has("changeset")
            ? at.get("changeset").json().asText()
            : Sheet.count(at.get("calls").json().size(), "call");
    List<String> chains =
        step.instances().stream()
            .flatMap(each -> each.chains().stream())
            .map(ChainEntry::name)
            .distinct()
            .toList();
    long values = step.instances().stream().map(Instance::stem).distinct().count();
    sheet.line(
        6,
        Sheet.Tone.DIM,
        work
            + (step.instances().isEmpty()
                ? ", not in this environment"
                : " on " + String.join(", ", chains))
            + (at.has("for") ? ", for " + Sheet.count(values, "value") : "")
            + (step.tags().isEmpty() ? "" : "; tags: " + String.join(", ", step.tags())));
  }

  Verdict graph() {
    boolean isMermaid = context.typed.hasFormat("mermaid");
    Outline outline = outline();
    if (isMermaid) {
      context.showRaw(Graphs.mermaid(outline, PipelineStep::description));
    } else {
      context.show(Graphs.sheet(outline));
    }
    return Verdict.of(true, Graphs.toJson(outline));
  }
}
