package dev.operationsgen.runtime.deployment.internal.pipeline;

import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds a step that proposes different specs as one job, of which a node would run only the last,
 * or that is yet to run and names an unknown node.
 */
final class JobIds {
  private record Use(Instance instance, JobCall call) {}

  private JobIds() {}

  static void check(List<Instance> instances, EnvironmentFile environment, Problems problems) {
    Map<List<String>, Map<List<Object>, Use>> seen = new HashMap<>();
    for (Instance instance : instances) {
      for (ContractCall call : instance.calls()) {
        if (call instanceof JobCall job) {
          if (!Files.exists(new ChangesetFiles(environment.folder(), instance.id()).journal())) {
            problems.check(
                () -> job.requireNodesIn(environment.name(), environment.nodes().keySet()));
          }
          Map<List<Object>, Use> earlier =
              seen.computeIfAbsent(List.of(instance.step(), job.uuid()), unused -> new HashMap<>());
          if (earlier.values().stream()
              .anyMatch(
                  use ->
                      job.replaces(
                          use.call(), use.instance().chains().equals(instance.chains())))) {
            problems.add(
                job.at()
                    .error(
                        "this step proposes different specs with the externalJobID "
                            + job.uuid()
                            + ", and each would replace the one before. Give each its own, such as \"${uuid:feed-${chain}}\""));
          } else {
            earlier.put(
                List.of(instance.chains(), job.toJson(new Values(null, problems))),
                new Use(instance, job));
          }
        }
      }
    }
  }
}
