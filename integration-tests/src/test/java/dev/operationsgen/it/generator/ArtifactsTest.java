package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.core.GenerationException;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The output of each compiler and framework gives the same class. */
class ArtifactsTest {
  @TempDir Path folder;
  private JsonNode meter;
  private String hex;

  @BeforeEach
  void readCompilerOutput() throws IOException {
    meter =
        Project.JSON
            .readTree(Project.ROOT.resolve("testdata/evm/artifacts/solc/output.json").toFile())
            .at("/contracts/Meter.sol/Meter");
    hex = meter.at("/evm/bytecode/object").asText();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Meter.sol/Meter.0.8.37.json | {"abi":ABI,"bytecode":{"object":"0xHEX","linkReferences":LINKS},"deployedBytecode":{"object":"0x00"},"metadata":{"output":{"devdoc":{}}},"rawMetadata":METADATA}
          contracts/Meter.sol/Meter.json | {"_format":"hh3-artifact-1","contractName":"Meter","sourceName":"Meter.sol","abi":ABI,"bytecode":"0xHEX","deployedBytecode":"0x00","linkReferences":LINKS,"devdoc":DEVDOC,"userdoc":USERDOC}
          Renamed.json | {"contractName":"Meter","abi":ABI,"metadata":METADATA,"bytecode":"0xHEX","linkReferences":LINKS,"ast":{"abi":[]}}
          Meter.json | {"abi":ABI,"evm":{"deployedBytecode":{"object":"00"},"bytecode":{"object":"HEX","linkReferences":LINKS}},"metadata":METADATA,"interface":ABI,"bytecode":"HEX"}
          combined.json | {"contracts":{"Meter.sol:Meter":{"abi":QUOTED,"bin":"HEX","bin-runtime":"00","metadata":METADATA},"Meter.sol:Scale":{"abi":[],"bin":"00"}},"version":"0.8"}
          """)
  void formats(String file, String template) throws IOException {
    ObjectNode metadata = Project.JSON.createObjectNode();
    metadata
        .putObject("output")
        .setAll(Map.of("devdoc", meter.get("devdoc"), "userdoc", meter.get("userdoc")));
    Map<String, Object> parts =
        Map.of(
            "ABI",
            meter.get("abi"),
            "QUOTED",
            TextNode.valueOf(meter.get("abi").toString()),
            "HEX",
            hex,
            "LINKS",
            meter.at("/evm/bytecode/linkReferences"),
            "METADATA",
            TextNode.valueOf(metadata.toString()),
            "DEVDOC",
            meter.get("devdoc"),
            "USERDOC",
            meter.get("userdoc"));
    Project.write(
        folder.resolve("out").resolve(file),
        Pattern.compile("[A-Z]{3,}")
            .matcher(template)
            .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group()).toString())));
    Project.write(
        folder.resolve("out/build-info/1.json"),
        "{\"output\":{\"contracts\":{\"A.sol\":{\"Meter\":{\"abi\":[]}}}}}");
    Project.write(folder.resolve("out/Meter.dbg.json"), "{}");

    assertThat(generate("contract_name: Meter").get(0))
        .isEqualTo(
            Files.readString(
                Project.ROOT.resolve(
                    "golden/evm/artifacts/fixtures/v1_0_0/operations/meter/Meter.java")));
  }

  @Test
  void abiAndBinFilesWithSolcsComments() throws IOException {
    Project.write(folder.resolve("out/Meter_sol_Meter.abi"), meter.get("abi").toString());
    Project.write(
        folder.resolve("out/Meter_sol_Meter.bin"),
        hex
            + "\n\n// $"
            + hex.replaceAll(".*?__\\$(\\w+)\\$__.*", "$1")
            + "$ -> Meter.sol:Scale\n");

    String source = generate("contract_name: Met*").get(0);
    assertThat(source).contains("BYTECODE = \"0x" + hex + "\"");
    assertThat(source).contains(".withLibraryNames(\"Meter.sol:Scale\")");
  }

  @Test
  void twoContractsOfOneNameMustBeChosenBetween() throws IOException {
    hardhat("src/A.sol", "Token", "0x60aa");
    hardhat("src/B.sol", "Token", "0x60bb");

    assertThat(failure("contract_name: Token"))
        .contains(
            "choose one with 'contract_name: src/A.sol:Token' or 'contract_name: src/B.sol:Token'");
    assertThat(failure("contract_name: '*'")).contains("2 contracts are named Token");
    assertThat(generate("contract_name: 'src/B.sol:Token'").get(0)).contains("0x60bb");
    assertThat(generate("contract_name: Token, artifact: out/src/A.sol/Token.json").get(0))
        .contains("0x60aa");
    assertThat(generate("contract_name: '*'", "contract_name: 'src/A.sol:Token'")).hasSize(1);
  }

  @Test
  void emptyBytecodeIsNeverDeployed() throws IOException {
    hardhat("src/I.sol", "IToken", "0x");

    assertThat(failure("contract_name: IToken")).containsMatch("is empty.*omit_deploy: true");
    assertThat(generate("contract_name: 'I*'").get(0)).doesNotContain("DEPLOY");
  }

  @Test
  void aMisspeltOrUncompiledContractGetsAdvice() throws IOException {
    assertThat(failure("contract_name: Tokn")).contains("compile the contracts first");
    hardhat("src/A.sol", "Token", "0x60aa");
    assertThat(failure("contract_name: Tokn")).contains("did you mean 'Token'?");
  }

  @Test
  void aPatternDoesNotPassOverADamagedArtifact() throws IOException {
    hardhat("src/A.sol", "Token", "0x60aa");
    Project.write(folder.resolve("out/Half.json"), "{\"contractName\": \"Ha");
    assertThat(failure("contract_name: '*'")).containsMatch("Half.json:1:\\d+: invalid JSON");
  }

  @ParameterizedTest
  @CsvSource({
    "@uniswap/v4-core@1.0.2, out, 'src/PoolManager.sol:PoolManager'",
    "@uniswap/v2-core@1.0.1, build, UniswapV2Pair",
    "@safe-global/safe-contracts@1.4.1, build/artifacts, SafeProxyFactory"
  })
  void realOutputFolders(String spec, String output, String name) throws Exception {
    Files.createSymbolicLink(folder.resolve("out"), Npm.files(spec).resolve(output));
    assertThat(generate("contract_name: '" + name + "'").get(0)).contains("BYTECODE = \"0x60");
  }

  private void hardhat(String source, String name, String bytecode) throws IOException {
    Project.write(
        folder.resolve("out/" + source + "/" + name + ".json"),
        "{\"contractName\":\"%s\",\"sourceName\":\"%s\",\"abi\":[],\"bytecode\":\"%s\"}"
            .formatted(name, source, bytecode));
  }

  private String failure(String entry) {
    return assertThrows(GenerationException.class, () -> generate(entry)).getMessage();
  }

  private List<String> generate(String... entries) throws IOException {
    String contracts =
        Arrays.stream(entries)
            .map(entry -> "  - {" + entry + ", version: 1.0.0, functions: [{name: '*'}]}\n")
            .collect(joining());
    OperationsGen.generate(
        Project.write(
            folder.resolve(Project.CONFIG),
            "version: 1\ninput: {artifacts_path: out}\noutput: {java_package: fixtures}\ncontracts:\n"
                + contracts));
    return List.copyOf(Project.texts(folder.resolve("target"), ".java").values());
  }
}
