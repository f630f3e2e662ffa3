package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.it.support.Abis;
import dev.operationsgen.it.support.EthersOracle;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/**
 * ABIs whose names collide with Java's, with ours and with each other, over deeply nested types.
 */
class RandomAbiTest {
  private static final Arbitrary<String> NAME =
      Arbitraries.of(
          "a",
          "A",
          "_a",
          "a_",
          "__",
          "_1",
          "$",
          "a$b",
          "class",
          "class_",
          "yield",
          "record",
          "var",
          "null",
          "java",
          "dev",
          "values",
          "contract",
          "chain",
          "draft",
          "data",
          "event",
          "events",
          "arguments",
          "builder",
          "toBuilder",
          "build",
          "Builder",
          "CODEC",
          "CONTRACT",
          "DEPLOY",
          "deploy",
          "at",
          "address",
          "equals",
          "wait",
          "hashCode",
          "List",
          "String",
          "Address",
          "Bytes",
          "AbiCodec",
          "AbiValues",
          "Override",
          "Object",
          "E",
          "AArgs",
          "AResult",
          "AEvent",
          "A_EVENT",
          "AError",
          "arg0",
          "ret1",
          "receive",
          "fallback");
  private static final Arbitrary<String> ELEMENTARY =
      Arbitraries.of(
          "bool",
          "address",
          "string",
          "bytes",
          "bytes1",
          "bytes32",
          "function",
          "uint8",
          "int32",
          "uint32",
          "int64",
          "uint64",
          "int256",
          "uint256",
          "ufixed32x2");
  private static final Arbitrary<String> BRACKETS =
      Arbitraries.of("", "", "", "", "[]", "[2]", "[][1]", "[2][]");

  @Property(
      tries = 1,
      seed = "20260101",
      shrinking = ShrinkingMode.OFF,
      edgeCases = EdgeCasesMode.NONE)
  void compileAndAgreeWithEthers(@ForAll("contracts") List<Map.Entry<String, JsonNode>> contracts)
      throws Exception {
    Path folder = Files.createTempDirectory("random-abis");
    List<JsonNode> abis = contracts.stream().map(Map.Entry::getValue).toList();

    for (boolean shared : Project.FULL ? List.of(true, false) : List.of(true)) {
      Path own = folder.resolve("shared-" + shared);
      List<Class<?>> classes = Abis.classes(own, abis, i -> contracts.get(i).getKey(), shared);
      assertThat(EthersOracle.check(abis, classes, own)).isAtLeast(abis.size());
    }
    DurableFiles.deleteTree(folder);
  }

  @Provide
  Arbitrary<List<Map.Entry<String, JsonNode>>> contracts() {
    Arbitrary<JsonNode> abi =
        entry()
            .list()
            .ofSize(10)
            .uniqueElements(RandomAbiTest::signature)
            .map(Project.JSON::valueToTree);
    return Combinators.combine(NAME, abi).as(Map::entry).list().ofSize(Project.FULL ? 400 : 2);
  }

  private static Arbitrary<ObjectNode> entry() {
    return Combinators.combine(
            Arbitraries.of("function", "function", "event", "error"),
            NAME,
            parameters(3, 0),
            parameters(2, 0),
            Arbitraries.of("view", "payable", "nonpayable"))
        .as(
            (kind, name, inputs, outputs, mutability) -> {
              ObjectNode entry =
                  Project.JSON.createObjectNode().put("type", kind).put("name", name);
              entry.set("inputs", Project.JSON.valueToTree(inputs));
              if (kind.equals("function")) {
                entry
                    .put("stateMutability", mutability)
                    .set("outputs", Project.JSON.valueToTree(outputs));
              } else if (kind.equals("event") && !inputs.isEmpty()) {
                ((ObjectNode) entry.get("inputs").get(0)).put("indexed", true);
              }
              return entry;
            });
  }

  private static Arbitrary<List<ObjectNode>> parameters(int depth, int atLeast) {
    return parameter(depth).list().ofMinSize(atLeast).ofMaxSize(6);
  }

  private static Arbitrary<ObjectNode> parameter(int depth) {
    Arbitrary<String> name = Arbitraries.oneOf(NAME, NAME, Arbitraries.just(""));
    Arbitrary<ObjectNode> plain =
        Combinators.combine(name, ELEMENTARY, BRACKETS)
            .as(
                (own, type, brackets) ->
                    Project.JSON.createObjectNode().put("name", own).put("type", type + brackets));
    if (depth == 0) {
      return plain;
    }
    Arbitrary<ObjectNode> tuple =
        Combinators.combine(
                name,
                BRACKETS,
                parameters(depth - 1, 1),
                Arbitraries.of("struct ", "structOuter.", "struct Other.", "none"),
                NAME)
            .as(
                (own, brackets, components, prefix, struct) ->
                    Project.JSON
                        .createObjectNode()
                        .put("name", own)
                        .put("type", "tuple" + brackets)
                        .put("internalType", prefix + struct + brackets)
                        .set("components", Project.JSON.valueToTree(components)));
    return Arbitraries.oneOf(plain, plain, plain, tuple);
  }

  private static String signature(ObjectNode entry) {
    return entry.path("name").asText()
        + entry.path("type")
        + entry.path("inputs").findValuesAsText("type");
  }
}
