package dev.operationsgen.runtime.deployment.internal.pipeline;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Budget;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A pipeline as it is in one environment, with its steps in the order in which they run. */
public record Outline(Setting setting, List<PipelineStep> steps) {
  public static final String FILE = "pipeline.yaml";

  /** Reads what can be read, and gathers what is wrong. */
  public static Outline read(Path file, Setting setting, Problems problems) {
    try {
      Sources sources = new Sources(file, setting.classPath().loader(), problems);
      Outline outline =
          new Outline(setting, Graph.sorted(steps(sources, setting, problems), problems));
      checkGiven(file, sources, setting, problems);
      DeploymentKeys.check(outline.instances(), problems);
      JobIds.check(outline.instances(), setting.environment(), problems);
      return outline;
    } catch (Budget.Spent e) {
      problems.add(e.error);
      return new Outline(setting, List.of());
    }
  }

  /** A misspelled variable would leave the one that was meant at its default. */
  private static void checkGiven(Path file, Sources sources, Setting setting, Problems problems) {
    String environment =
        Stream.concat(
                setting.environment().vars().entrySet().stream()
                    .map(each -> each.getKey() + " " + each.getValue().json()),
                setting.environment().chains().stream()
                    .map(chain -> chain.at().get("multisig").json().toString()))
            .collect(joining(" "));
    for (String name : setting.vars().keySet()) {
      Variables.refusalOf(name)
          .or(
              () ->
                  sources.mention(name) || List.of(environment.split("\\W+", -1)).contains(name)
                      ? Optional.empty()
                      : Optional.of(
                          "the pipeline has no such variable"
                              + Spelling.hint(
                                  name, new TreeSet<>(sources.rootVars.keySet()), "vars")))
          .ifPresent(
              why -> problems.add(Fault.at(Position.of(file), "--var " + name + ": " + why)));
    }
  }

  private static List<PipelineStep> steps(Sources sources, Setting setting, Problems problems) {
    Map<String, Sources.Declared> declared = new LinkedHashMap<>();
    Map<String, Document.Value> taken = new HashMap<>();
    StepReader reader = new StepReader(setting, sources, problems);
    for (Sources.Declared each : sources.steps) {
      Optional<String> id =
          problems.attempt(
              () ->
                  claim(
                      each.namespace() + StepReader.name(each.step().get("id")),
                      each.step(),
                      taken));
      id.ifPresent(own -> declared.put(own, each));
      if (id.isEmpty() && each.step().json().isObject()) {
        reader.read("unnamed", each, List.of());
      }
    }
    List<PipelineStep> steps = new ArrayList<>();
    declared.forEach(
        (id, each) -> {
          List<String> above =
              steps.isEmpty() ? List.of() : List.of(steps.get(steps.size() - 1).id());
          PipelineStep step =
              reader.read(
                  id,
                  each,
                  each.step().has("depends_on")
                      ? dependencies(each, declared.keySet(), problems)
                      : above);
          step.instances().stream()
              .filter(instance -> !instance.id().equals(id))
              .forEach(instance -> problems.check(() -> claim(instance.id(), each.step(), taken)));
          steps.add(step);
        });
    return steps;
  }

  /** Ids name files, which some systems do not tell apart by case. */
  private static String claim(String id, Document.Value step, Map<String, Document.Value> taken) {
    Document.Value other = taken.putIfAbsent(id.toLowerCase(Locale.ROOT), step);
    if (other != null) {
      throw step.get("id")
          .error(
              "the id "
                  + id
                  + " is repeated; it is that of the step at "
                  + other.get("id").position()
                  + " too");
    }
    return id;
  }

  /** An included file names its own steps without their namespace. */
  private static List<String> dependencies(
      Sources.Declared step, Set<String> ids, Problems problems) {
    Set<String> found = new LinkedHashSet<>();
    for (Document.Value value : StepReader.oneOrMany(step.step().get("depends_on"))) {
      problems.check(
          () -> {
            String name = StepReader.name(value);
            String prefix = step.namespace();
            while (!prefix.isEmpty() && !ids.contains(prefix + name)) {
              prefix = prefix.substring(0, prefix.lastIndexOf('.', prefix.length() - 2) + 1);
            }
            if (!ids.contains(prefix + name)) {
              throw value.error(
                  "there is no step '" + name + "'" + Spelling.hint(name, ids, "steps"));
            }
            found.add(prefix + name);
          });
    }
    return List.copyOf(found);
  }

  public EnvironmentFile environment() {
    return setting.environment();
  }

  public List<Instance> instances() {
    return steps.stream().flatMap(step -> step.instances().stream()).toList();
  }

  public Outline withInstances(UnaryOperator<Instance> change) {
    return new Outline(
        setting,
        steps.stream()
            .map(
                step ->
                    new PipelineStep(
                        step.id(),
                        step.at(),
                        step.description(),
                        step.dependsOn(),
                        step.tags(),
                        step.instances().stream().map(change).toList()))
            .toList());
  }
}
