package dev.operationsgen.it.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.it.support.OpenZeppelin;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** One build of the tests' contracts, laid out as each tool does. */
final class Builds {
  private Builds() {}

  static void write(String tool, Path project) throws Exception {
    ObjectNode build = (ObjectNode) OpenZeppelin.buildInfo();
    if (tool.equals("foundry")) {
      writeFoundry(build, project);
      return;
    } else if (tool.equals("hardhat3")) {
      Project.write(
          project.resolve("artifacts/build-info/solc-1.output.json"),
          Project.JSON.createObjectNode().set("output", build.remove("output")).toString());
    }
    Project.write(project.resolve("artifacts/build-info/solc-1.json"), build.toString());
  }

  private static void writeFoundry(JsonNode build, Path project) throws IOException {
    for (Map.Entry<String, JsonNode> source : build.at("/input/sources").properties()) {
      Project.write(project.resolve(source.getKey()), source.getValue().get("content").asText());
    }
    for (JsonNode file : build.at("/output/contracts")) {
      for (Map.Entry<String, JsonNode> contract : file.properties()) {
        ObjectNode artifact = contract.getValue().get("evm").deepCopy();
        Project.write(
            project.resolve("out/Any.sol/" + contract.getKey() + ".json"),
            artifact.set("rawMetadata", contract.getValue().get("metadata")).toString());
      }
    }
  }
}
