package dev.operationsgen.runtime.deployment.internal.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.ProxyCall;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds two different contracts under one key of the datastore. The second would never be deployed,
 * and the calls that are meant for it would go to the first.
 */
final class DeploymentKeys {
  private record Key(ChainEntry chain, TypeAndVersion type, String qualifier) {}

  private record First(Instance instance, ContractCall.Deploy call, JsonNode json) {}

  private DeploymentKeys() {}

  static void check(List<Instance> instances, Problems problems) {
    Map<Key, First> seen = new HashMap<>();
    for (Instance instance : instances) {
      for (ContractCall call : instance.calls()) {
        ContractCall filed =
            call instanceof ProxyCall.Behind behind ? behind.implementation() : call;
        if (filed instanceof ContractCall.Deploy deploy) {
          First own = new First(instance, deploy, call.toJson(new Values(null, problems)));
          First first =
              seen.computeIfAbsent(
                  new Key(instance.chain(), deploy.type(), deploy.qualifier()), unused -> own);
          if (!first.json().equals(own.json())) {
            report(first, own, problems);
          }
        }
      }
    }
  }

  private static void report(First first, First second, Problems problems) {
    Document.Value at = second.call().at();
    String type = second.call().type().type();
    if (first.call().at().position().equals(at.position())) {
      problems.add(
          at.error(
              "'for' deploys several different "
                  + type
                  + "s, of which only the first would be made; add 'qualifier: \"${item}\"'"));
      return;
    }
    String message =
        "the "
            + type
            + " at "
            + first.call().at().position()
            + " has other arguments, and would be used in place of this one; give each its own 'qualifier'";
    // Of two steps only one may run, or the datastore may have been edited between them.
    if (first.instance().step().equals(second.instance().step())) {
      problems.add(at.error(message));
    } else {
      problems.warn(at.position(), message);
    }
  }
}
