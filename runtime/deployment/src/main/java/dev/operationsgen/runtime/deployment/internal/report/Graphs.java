package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import dev.operationsgen.runtime.internal.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** Which steps of a pipeline depend on which. */
public final class Graphs {
  private Graphs() {}

  /** Groups the steps by the longest chain of steps before them. */
  public static Sheet sheet(Outline outline) {
    Map<String, Integer> depths = new HashMap<>();
    SortedMap<Integer, List<PipelineStep>> stages = new TreeMap<>();
    for (PipelineStep step : outline.steps()) {
      int depth =
          1
              + step.dependsOn().stream()
                  .mapToInt(id -> requireNonNull(depths.get(id)))
                  .max()
                  .orElse(0);
      depths.put(step.id(), depth);
      stages.computeIfAbsent(depth, unused -> new ArrayList<>()).add(step);
    }
    Sheet sheet = new Sheet();
    stages.forEach(
        (depth, steps) -> {
          sheet.line(0, Sheet.Tone.HEADING, "Stage " + depth);
          steps.forEach(
              step ->
                  sheet.line(
                      2,
                      step.id()
                          + (step.dependsOn().isEmpty()
                              ? ""
                              : " <- " + String.join(", ", step.dependsOn()))));
        });
    return sheet;
  }

  /** Labels each step with its id and a note, which may be empty. */
  public static String mermaid(Outline outline, Function<PipelineStep, String> notes) {
    Map<String, String> nodes = new HashMap<>();
    StringBuilder out = new StringBuilder("flowchart TD\n");
    for (PipelineStep step : outline.steps()) {
      String node = "s" + nodes.size();
      nodes.put(step.id(), node);
      String note = notes.apply(step);
      out.append("  ").append(node).append("[\"").append(escaped(step.id()));
      out.append(note.isEmpty() ? "" : "<br>" + escaped(note)).append("\"]\n");
      step.dependsOn()
          .forEach(
              id ->
                  out.append("  ").append(nodes.get(id)).append(" --> ").append(node).append('\n'));
    }
    return out.toString();
  }

  /** Mermaid reads Markdown and HTML in a label, so all but plain words are numbered entities. */
  private static String escaped(String text) {
    return Printable.of(text)
        .codePoints()
        .mapToObj(
            c ->
                Character.isLetterOrDigit(c) || " -.,".indexOf(c) >= 0
                    ? Character.toString(c)
                    : "#" + c + ";")
        .collect(joining());
  }

  public static ObjectNode toJson(Outline outline) {
    return Reports.objects(
        Reports.object().put("environment", outline.environment().name()),
        "steps",
        outline.steps(),
        Graphs::stepJson);
  }

  private static JsonNode stepJson(PipelineStep step) {
    ObjectNode json = Reports.object().put("id", step.id()).put("description", step.description());
    json.put("changeset", step.at().get("changeset").json().textValue());
    Reports.strings(json, "dependsOn", step.dependsOn());
    Reports.strings(json, "tags", step.tags());
    return Reports.strings(json, "instances", step.instances().stream().map(Instance::id).toList());
  }
}
