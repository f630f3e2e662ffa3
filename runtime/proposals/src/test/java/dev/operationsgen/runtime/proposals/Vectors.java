package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Proposals whose hashes the real contracts accepted. */
final class Vectors {
  private Vectors() {}

  static List<JsonNode> all() throws IOException {
    return new ObjectMapper()
        .readTree(Path.of("../../testdata/mcms-vectors.json").toFile())
        .get("vectors")
        .valueStream()
        .toList();
  }

  static ObjectNode proposal(String name) throws IOException {
    return (ObjectNode)
        all().stream()
            .filter(vector -> vector.get("name").asText().equals(name))
            .findAny()
            .orElseThrow()
            .get("proposal");
  }
}
