package dev.operationsgen.runtime.deployment.internal.verify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import java.util.Map;

/**
 * All that a service is told of one contract.
 *
 * @param contract as {@code path:Name}
 * @param libraries the addresses that were linked after compiling, by file and name
 */
record Submission(
    long chainId,
    Address address,
    String contract,
    Artifact.Input input,
    ObjectNode libraries,
    Bytes constructorArguments) {
  /** Linking by the compiler changes the metadata hash, so this is only for those that need it. */
  JsonNode linkedInput() {
    ObjectNode linked = input.standardJson().deepCopy();
    for (Map.Entry<String, JsonNode> file : libraries.properties()) {
      linked
          .withObjectProperty("settings")
          .withObjectProperty("libraries")
          .withObjectProperty(file.getKey())
          .setAll((ObjectNode) file.getValue());
    }
    return linked;
  }
}
