package dev.operationsgen.runtime.deployment.internal.pipeline;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;

/** Puts steps into the order in which they run. */
final class Graph {
  private Graph() {}

  /** Returns each after those that it depends on, and otherwise as they are written. */
  static List<PipelineStep> sorted(List<PipelineStep> steps, Problems problems) {
    Map<String, List<Integer>> dependents = new HashMap<>();
    int[] awaited = new int[steps.size()];
    Queue<Integer> ready = new PriorityQueue<>();
    for (int i = 0; i < steps.size(); i++) {
      for (String id : steps.get(i).dependsOn()) {
        dependents.computeIfAbsent(id, unused -> new ArrayList<>()).add(i);
        awaited[i]++;
      }
      if (awaited[i] == 0) {
        ready.add(i);
      }
    }
    List<PipelineStep> sorted = new ArrayList<>();
    while (!ready.isEmpty()) {
      PipelineStep next = steps.get(ready.remove());
      sorted.add(next);
      for (int dependent : dependents.getOrDefault(next.id(), List.of())) {
        if (--awaited[dependent] == 0) {
          ready.add(dependent);
        }
      }
    }
    if (sorted.size() < steps.size()) {
      Map<String, PipelineStep> left = new LinkedHashMap<>();
      IntStream.range(0, steps.size())
          .filter(i -> awaited[i] > 0)
          .forEach(i -> left.put(steps.get(i).id(), steps.get(i)));
      problems.add(cycleIn(left));
    }
    return sorted;
  }

  private static InvalidFileException cycleIn(Map<String, PipelineStep> left) {
    Set<String> seen = new LinkedHashSet<>();
    String at = left.keySet().iterator().next();
    while (seen.add(at)) {
      at =
          requireNonNull(left.get(at)).dependsOn().stream()
              .filter(left::containsKey)
              .findFirst()
              .orElseThrow();
    }
    String first = at;
    List<PipelineStep> cycle =
        seen.stream()
            .dropWhile(id -> !id.equals(first))
            .map(id -> requireNonNull(left.get(id)))
            .toList();
    boolean isImplied = cycle.stream().anyMatch(step -> !step.at().has("depends_on"));
    return cycle
        .get(0)
        .at()
        .get("depends_on")
        .error(
            "the steps depend on each other in a cycle: "
                + cycle.stream().map(PipelineStep::id).collect(joining(" -> "))
                + " -> "
                + first
                + (isImplied
                    ? ". A step without depends_on follows the one above; [] makes it independent"
                    : ""));
  }
}
