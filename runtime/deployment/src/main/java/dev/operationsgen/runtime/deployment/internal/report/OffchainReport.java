package dev.operationsgen.runtime.deployment.internal.report;

import static dev.operationsgen.runtime.internal.Printable.code;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The part of a plan that goes to the Job Distributor. */
public record OffchainReport(List<StepOutcome> steps) {
  private static final String HEADING = "Job Distributor";

  /** A change, and its spec unless the one before has shown the same. */
  private record Item(OffchainChange.Made made, Map<String, String> facts, List<String> spec) {}

  public OffchainReport {
    steps = steps.stream().filter(step -> !step.offchain().isEmpty()).toList();
  }

  static String inWords(OffchainChange.Made made) {
    return made.change()
        + switch (made.way()) {
          case SENT -> "";
          case TAKEN_UP -> " (an earlier run has sent it)";
          case PRESENT -> " (it is there already, so nothing is sent)";
        };
  }

  long toSend(Predicate<StepOutcome> when) {
    return steps.stream()
        .filter(when)
        .flatMap(step -> step.offchain().stream())
        .filter(made -> made.way() == OffchainChange.Way.SENT)
        .count();
  }

  private static List<Item> itemsOf(StepOutcome step) {
    List<Item> items = new ArrayList<>();
    String before = "";
    for (OffchainChange.Made made : step.offchain()) {
      Map<String, String> facts = new TreeMap<>(made.change().facts());
      String spec = Objects.requireNonNullElse(facts.remove(OffchainChange.SPEC), "");
      if (!spec.isEmpty()) {
        facts.keySet().retainAll(Set.of("labels"));
      }
      if (!spec.isEmpty() && spec.equals(before)) {
        facts.put(OffchainChange.SPEC, "as above");
      }
      items.add(
          new Item(made, facts, spec.equals(before) ? List.of() : spec.strip().lines().toList()));
      before = spec;
    }
    return items;
  }

  private static String afterTheMultisig(StepOutcome step) {
    return step.phase() == 0 ? "" : ", after the multisig";
  }

  void addTo(Sheet sheet) {
    if (!steps.isEmpty()) {
      sheet.heading(HEADING);
    }
    for (StepOutcome step : steps) {
      sheet.gap().line(2, Sheet.Tone.HEADING, step.instance().id() + afterTheMultisig(step));
      for (Item item : itemsOf(step)) {
        sheet.line(4, Sheet.Tone.GOOD, inWords(item.made()));
        item.facts().forEach((name, value) -> sheet.line(6, name + ": " + value));
        item.spec()
            .forEach(
                line ->
                    sheet.line(
                        6, Sheet.Tone.DIM, ("| " + line.replace("\t", "  ")).stripTrailing()));
      }
    }
  }

  void addTo(StringBuilder markdown) {
    markdown.append(steps.isEmpty() ? "" : "## " + HEADING + "\n\n");
    for (StepOutcome step : steps) {
      markdown
          .append("### ")
          .append(code(step.instance().id()))
          .append(afterTheMultisig(step))
          .append("\n\n");
      for (Item item : itemsOf(step)) {
        markdown.append("- ").append(code(inWords(item.made()))).append('\n');
        item.facts()
            .forEach(
                (name, value) ->
                    markdown.append("  - ").append(code(name + ": " + value)).append('\n'));
        item.spec().stream()
            .filter(line -> !line.isBlank())
            .forEach(line -> markdown.append("  - ").append(code(line.strip())).append('\n'));
      }
      markdown.append('\n');
    }
  }

  public static ObjectNode addTo(ObjectNode json, StepOutcome step) {
    return Reports.objects(
        json,
        "offchain",
        step.offchain(),
        made -> {
          ObjectNode change =
              Reports.object()
                  .put("action", made.change().action())
                  .put("subject", made.change().subject())
                  .put("way", Reports.word(made.way()));
          made.change().facts().forEach(change.putObject("facts")::put);
          return change;
        });
  }
}
