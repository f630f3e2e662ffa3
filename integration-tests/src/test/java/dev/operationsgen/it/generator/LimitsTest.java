package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Abis;
import dev.operationsgen.it.support.EthersOracle;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.it.support.Slow;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is within the limits compiles; what is past one is refused clearly, in little memory. */
class LimitsTest {
  @TempDir Path folder;

  @Test
  @Slow
  void twoThousandFunctionsCompile() throws Exception {
    String abi =
        IntStream.range(0, 2_000)
            .mapToObj(
                i ->
                    function(
                        "f" + i,
                        parameter("a" + i, "uint256")
                            + (i % 10 == 0 ? "," + parameter("b", "address[]") : ""),
                        parameter("", "bytes32[][]")))
            .collect(joining(",", "[", "]"));
    Class<?> big = Abis.classes(folder, List.of(Project.JSON.readTree(abi)), i -> "Big").get(0);

    assertThat((List<?>) big.getField("OPERATIONS").get(null)).hasSize(2_000);
    assertThat(Project.JSON.readTree((String) big.getField("ABI").get(null)))
        .isEqualTo(Project.JSON.readTree(abi));
  }

  @Test
  @Slow
  void theWidestAndDeepestTypesWork() throws Exception {
    String deep = parameter("leaf", "uint8");
    for (int i = 0; i < 31; i++) {
      deep = tuple(deep);
    }
    String abi =
        Stream.of(
                function("longs126", tuple(fields(126, "int64")), ""),
                function("longs127", fields(127, "int64"), ""),
                function("flat252", fields(252, "uint256"), ""),
                function("wide", tuple(fields(500, "uint256")), fields(300, "string")),
                function("deep", deep, parameter("", "bool" + "[1]".repeat(32))))
            .collect(joining(",", "[", "]"));
    List<JsonNode> abis = List.of(Project.JSON.readTree(abi));

    assertThat(EthersOracle.check(abis, Abis.classes(folder, abis, i -> "Edges"), folder))
        .isEqualTo(5);
  }

  @Test
  void bytecodeLongerThanAStringConstantSurvives() throws Exception {
    String hex = "0x" + "60806040".repeat(30_000);
    Path config = project("{\"abi\": [], \"bytecode\": \"" + hex + "\"}");
    Project.edit(config, "omit_deploy: true", "omit_deploy: false");

    assertThat(
            Abis.load(OperationsGen.generate(config).files(), folder)
                .get(0)
                .getField("BYTECODE")
                .get(null))
        .isEqualTo(hex);
  }

  @Test
  @Slow
  void anArtifactLargerThanTheHeapIsRead() throws Exception {
    project("");
    try (Writer out = Files.newBufferedWriter(folder.resolve("abi.json"))) {
      out.write("{\"ast\": [");
      for (int i = 0; i < 100_000; i++) {
        out.write("{\"src\": \"" + "x".repeat(1_000) + "\"},");
      }
      out.write("1], \"abi\": [" + function("f", "", "") + "]}");
    }
    assertThat(Run.of(Run.jar(folder, List.of("-Xmx64m"))).succeeded().out()).contains("generated");
  }

  static Stream<List<String>> tooMuch() {
    return Stream.of(
        List.of(
            IntStream.range(0, 3_001)
                .mapToObj(i -> function("f" + i, "", ""))
                .collect(joining(",", "[", "]")),
            "limit of 3000"),
        List.of("[".repeat(100_000), "deeper than the limit"),
        List.of("{\"ast\":" + "[".repeat(100_000), "than the limit of"),
        List.of("[" + "[1],".repeat(1_000_000) + "1]", "limit of 400000"),
        List.of("{\"abi\": \"" + "x".repeat(20 << 20) + "\"}", "than the limit of"),
        List.of(
            "[" + function("f", parameter("a", "bool" + "[]".repeat(33)), "") + "]", "limit of 32"),
        List.of(
            "[" + function("f", parameter("a", "uint256[999999][999999]"), "") + "]",
            "limit of 16 MiB"),
        List.of("[" + function("f", fields(501, "bool"), "") + "]", "limit of 500"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("tooMuch")
  @Slow
  void anAbiPastALimitIsRefused(List<String> abiAndMessage) throws Exception {
    Project.edit(project(abiAndMessage.get(0)), "'*'", "f");
    assertRefused(abiAndMessage.get(1));
  }

  @Test
  void aliasesThatExplodeAreRefused() throws Exception {
    StringBuilder yaml = new StringBuilder("x-0: &a0 [a, b, c, d, e, f, g, h, i]\n");
    for (int i = 1; i < 12; i++) {
      yaml.append(
          "x-%d: &a%d [%s]\n"
              .formatted(i, i, String.join(", ", Collections.nCopies(9, "*a" + (i - 1)))));
    }
    Project.write(folder.resolve(Project.CONFIG), yaml.toString());
    assertRefused("limit of 500000 values");
  }

  @Test
  void deepYamlIsRefused() throws Exception {
    Project.write(folder.resolve(Project.CONFIG), "version: " + "[".repeat(5_000));
    assertRefused("limit of 50 levels");
  }

  @Test
  void anUnsupportedFunctionThatAPatternMatchedIsAWarning() throws Exception {
    GenerationResult result =
        OperationsGen.generate(
            project(
                "["
                    + function("odd", parameter("a", "uint7"), "")
                    + ","
                    + function("fine", "", "")
                    + "]"));

    assertThat(result.warnings().get(0).message())
        .isEqualTo("Limit.odd(uint7) is left out: 'uint7' is not an ABI type");
    assertThat(Files.readString(result.files().get(0))).contains(" fine()");
    assertThat(OperationsGen.generate(folder.resolve(Project.CONFIG)).warnings())
        .isEqualTo(result.warnings());
  }

  private void assertRefused(String message) throws Exception {
    String err = Run.of(Run.jar(folder, List.of("-Xmx256m"))).exited(1).err();
    assertThat(err).containsMatch("^[\\w.]+:\\d+:\\d+: ");
    assertThat(err).contains(message);
  }

  private Path project(String abi) throws IOException {
    return Abis.config(
        folder,
        List.of(Project.write(folder.resolve("abi.json"), abi)),
        i -> "Limit",
        i -> "omit_deploy: true");
  }

  private static String function(String name, String inputs, String outputs) {
    return "{\"type\":\"function\",\"name\":\"%s\",\"inputs\":[%s],\"outputs\":[%s],\"stateMutability\":\"view\"}"
        .formatted(name, inputs, outputs);
  }

  private static String fields(int count, String type) {
    return IntStream.range(0, count).mapToObj(i -> parameter("p" + i, type)).collect(joining(","));
  }

  private static String parameter(String name, String type) {
    return "{\"name\":\"%s\",\"type\":\"%s\"}".formatted(name, type);
  }

  private static String tuple(String components) {
    return "{\"name\":\"inner\",\"type\":\"tuple\",\"components\":[" + components + "]}";
  }
}
