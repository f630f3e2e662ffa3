package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An enum's members are found in each tool's output, and never taken from another build. */
class EnumSourcesTest extends Generating {
  private static final String ON = "enums: true";
  private static final String SIDE = "Side.class,\n        \"Buy\",\n        \"Sell\")";

  private JsonNode output;

  @BeforeEach
  void readCompilerOutput() throws IOException {
    output =
        Project.JSON.readTree(Project.ROOT.resolve("testdata/evm/types/solc/output.json").toFile());
  }

  private ObjectNode artifact(String name) {
    ObjectNode artifact = Project.JSON.createObjectNode().put("contractName", name);
    JsonNode abi = output.at("/contracts/" + name + ".sol/" + name + "/abi");
    return artifact.put("bytecode", "0x60").set("abi", abi.isArray() ? abi : artifact.arrayNode());
  }

  private ObjectNode withAst(String name) {
    return artifact(name).set("ast", output.at("/sources/" + name + ".sol/ast"));
  }

  private static String source(String name) throws IOException {
    return Files.readString(Project.ROOT.resolve("testdata/evm/types/sol/" + name + ".sol"));
  }

  private void foundryWithBuildInfo(String typesAsBuilt) throws IOException {
    ObjectNode metadata = Project.JSON.createObjectNode();
    ObjectNode build = Project.JSON.createObjectNode().set("output", output);
    metadata.putObject("settings").putObject("compilationTarget").put("Market.sol", "Market");
    for (String name : List.of("Market", "Types")) {
      metadata
          .withObject("/sources/" + name + ".sol")
          .put("keccak256", Bytes.utf8(source(name)).keccak256().toHex());
      build
          .withObject("/input/sources/" + name + ".sol")
          .put("content", name.equals("Types") ? typesAsBuilt : source(name));
    }
    write("out/Market.sol/Market.json", artifact("Market").put("rawMetadata", metadata.toString()));
    write("out/build-info/1.json", build);
  }

  private void writeAs(String tool) throws IOException {
    switch (tool) {
      case "solc" -> write("out/output.json", output);
      case "combined" ->
          write(
              "out/combined.json",
              "{contracts: {'Market.sol:Market': %s}, sources: %s}"
                  .formatted(
                      artifact("Market"),
                      output.get("sources").toString().replace("\"ast\"", "\"AST\"")));
      case "hardhat2" -> {
        write("out/Market.sol/Market.json", artifact("Market").put("sourceName", "Market.sol"));
        write("out/Market.sol/Market.dbg.json", "{\"buildInfo\": \"..\\\\build-info\\\\1.json\"}");
        write("out/build-info/1.json", "{\"output\": " + output + "}");
      }
      case "hardhat3" -> {
        write(
            "out/own/Market.sol/Market.json",
            artifact("Market")
                .put("sourceName", "own/Market.sol")
                .put("inputSourceName", "project/Market.sol")
                .put("buildInfoId", "b"));
        write(
            "out/build-info/b.output.json",
            "{\"output\": "
                + output.toString().replaceAll("\"(\\w+\\.sol)\"", "\"project/$1\"")
                + "}");
      }
      case "foundry" -> {
        write("out/Market.sol/Market.json", withAst("Market"));
        write("out/Types.sol/Types.json", withAst("Types"));
      }
      case "truffle" -> {
        write("out/Market.json", withAst("Market"));
        write("out/Other.json", withAst("Types"));
      }
      default -> foundryWithBuildInfo(source("Types"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"solc", "combined", "hardhat2", "hardhat3", "foundry", "truffle", "build-info"})
  void theMembersComeFromItsOwnFileAndFromImportsAndFollowAnEdit(String tool) throws IOException {
    writeAs(tool);
    GenerationResult result = generate(ON, named("Market"));
    assertThat(result.warnings()).isEmpty();
    assertThat(sourceOf(result, "Market")).contains("setStatus(Status next)");
    assertThat(sourceOf(result, "Market")).contains(SIDE);
    assertThat(generate(ON, named("Market")).written()).isEmpty();

    for (Path file : Project.files(folder.resolve("out"))) {
      Files.writeString(file, Files.readString(file).replace("\"Sell\"", "\"Hold\""));
    }
    assertThat(sourceOf(generate(ON, named("Market")), "Market"))
        .contains(SIDE.replace("Sell", "Hold"));
  }

  @Test
  void theBuildOfAnotherVersionOfASourceFileIsNotBelieved() throws IOException {
    foundryWithBuildInfo("enum Side { Sell, Buy }");
    GenerationResult result = generate(ON, named("Market"));
    assertThat(sourceOf(result, "Market")).contains("record Order(int side,");
    assertThat(result.warnings()).hasSize(1);
  }

  @Test
  void aTreeWithoutAHashCountsOnlyIfTheCompiledSourceAgrees() throws IOException {
    String swapped = source("Types").replace("Buy, Sell", "Sell, /* } */ Buy");
    for (String compiled : List.of(source("Types"), swapped)) {
      for (String onDisk : List.of(source("Types"), swapped)) {
        ObjectNode market = withAst("Market");
        market
            .withObject("/metadata/sources/Types.sol")
            .put("keccak256", Bytes.utf8(compiled).keccak256().toHex());
        write("out/Market.sol/Market.json", market);
        write("out/Types.sol/Types.json", withAst("Types"));
        write("Types.sol", onDisk);
        assertThat(sourceOf(generate(ON, named("Market")), "Market").contains(SIDE))
            .isEqualTo(!compiled.equals(swapped) && !onDisk.equals(swapped));
      }
    }
  }

  @Test
  void ofTwoEnumsOfOneNameOnlyAnImportedOneCounts() throws IOException {
    String twin =
        output
            .at("/sources/Types.sol")
            .toString()
            .replace("Types.sol", "Twin.sol")
            .replace("Buy", "Bid");
    output.withObject("/sources").set("Twin.sol", Project.JSON.readTree(twin));
    write("out/output.json", output);
    assertThat(sourceOf(generate(ON, named("Market")), "Market")).contains(SIDE);

    ((ArrayNode) output.at("/sources/Types.sol/ast/nodes"))
        .addObject()
        .put("nodeType", "ImportDirective")
        .put("absolutePath", "Twin.sol");
    write("out/output.json", output);
    GenerationResult result = generate(ON, named("Market"));
    assertThat(sourceOf(result, "Market")).contains("record Order(int side,");
    assertThat(result.warnings().toString()).contains("have several of that name");
  }

  @Test
  void withoutAnAstOneWarningSaysHowToGetIt() throws IOException {
    write("out/Market.json", artifact("Market"));
    write("out/Desk.json", artifact("Desk"));
    GenerationResult result = generate(ON, ALL);
    assertThat(sourceOf(result, "Market")).contains("setStatus(int next)");
    assertThat(result.warnings()).hasSize(1);
    assertThat(result.warnings().get(0).toString()).containsMatch("yaml:3:.*ast = true");
    assertThat(generate("", ALL).warnings()).isEmpty();
  }

  @Test
  void safesPublishedBuildHasItsOperation() throws Exception {
    Files.createSymbolicLink(folder.resolve("out"), Npm.files(Npm.SAFE).resolve("build/artifacts"));
    assertThat(sourceOf(generate(ON, named("Safe")), "Safe"))
        .containsMatch("enum Operation \\{\\s+Call,\\s+DelegateCall;");
  }
}
