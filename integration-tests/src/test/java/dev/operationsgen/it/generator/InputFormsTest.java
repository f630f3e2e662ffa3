package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ABIs as people have them. Nothing that looks like one is passed over in silence. */
class InputFormsTest extends Generating {
  private static final String ABI =
      "[{\"type\": \"function\", \"name\": \"ring\", \"inputs\": [], \"stateMutability\": \"nonpayable\"}]";
  private static final String HEX = "6080" + "5b".repeat(40);

  private void writeForm(String file, String template) throws IOException {
    write("out/" + file, template.replace("ABI", ABI).replace("HEX", HEX).replace("~", "\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Bell.json      | true  | {"deploy": {}, "data": {"bytecode": {"object": "HEX"}, "deployedBytecode": {"object": "00"}}, "abi": ABI}
          __local__.json | true  | {"contractTypes": {"Bell": {"abi": ABI, "deploymentBytecode": {"bytecode": "0xHEX"}, "runtimeBytecode": {"bytecode": "0x00"}}}}
          combined.json  | true  | {"version": "0.4.3", "src/Bell.vy": {"bytecode_runtime": "0x00", "bytecode": "0xHEX", "abi": ABI}}
          Bell.js        | true  | 'use strict';~module.exports = {abi: ABI, bytecode: '0xHEX'};
          Bell.ts        | true  | export default {abi: ABI as const, bytecode: "0xHEX" as Hex}
          Bell.json      | true  | {"abi": ABI, "bytecode": "", "evm": {"bytecode": {"object": "HEX"}}}
          Bell.json      | false | [{"type": "receive"}, {"name": "ring"}]
          Bell.json      | false | [{"type": "constructor", "stateMutability": "undefined", "payable": false}, {"name": "ring"}]
          Bell.json      | false | ["function ring()"]
          Bell.json      | false | ["{\\"name\\": \\"ring\\", \\"inputs\\": []}"]
          Bell.jsonc     | false | // Ours.~[/* ] */ {"name": "ring", "inputs": [],},]
          Bell.JSON      | false | ABI
          Bell.ts        | false | import type { Abi } from 'viem'~// It's ours.~export const bellAbi = ABI as const satisfies Abi;
          Bell.abi.ts    | false | const abi: readonly Item[] = [{name: 'ring', inputs: [], x: ']//'}]~export default abi
          Bell.mjs       | false | import { parseAbi } from "viem";~export default parseAbi(['function ring()']);
          """)
  void eachFormGivesItsContractByNameAndByPattern(String file, boolean hasCode, String template)
      throws IOException {
    writeForm(file, template);
    GenerationResult result = generate("", ALL);
    String source = sourceOf(result, "Bell");
    assertThat(result.warnings()).isEmpty();
    assertThat(source).contains("ring()");
    assertThat(source.contains("BYTECODE = \"0x" + HEX + "\"")).isEqualTo(hasCode);
    assertThat(
            sourceOf(
                generate("", named("Bell").replace("1.0.0", "1.0.0, omit_deploy: " + !hasCode)),
                "Bell"))
        .isEqualTo(source);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          all.json | {"1": [{"Bell": ABI}]}                      | all.json:1:\\d+: warning: this looks like an ABI
          Bell.txt | function ring(uint8 n) view~                | Bell.txt:1:1: warning: this looks like an ABI
          Bell.json | ["ring(uint8 n)"]                          | Bell.json:1:1: warning: this looks like an ABI
          Bell.ts  | export default {abi: ABI, bytecode: 'a' + b} | Bell.ts:1:\\d+: warning: this looks like an ABI
          v2/Other.ts | export default ['function two()']        | v2/Other.ts is left out, as .*Other.json has another
          all.json | {"contracts": {"b.sol:Other": {"abi": []}}} | all.json is left out, as .*Other.json has another
          Bell.json | {"abi": ABI, "bytecode": "HEX", "implementation": "0x01"} | the proxy in front of Bell, which therefore gets no deploy
          Bell.txt | ABI                                         | Bell.txt:1:\\d+: warning: this looks like an ABI
          Bell.ts  | export const abi = ABI~export const n = f() | Bell.ts:2:1: warning: .*nothing is run
          Bell.ts  | export const abi = [...base, ABI]           | Bell.ts:1:\\d+: warning: this looks like an ABI
          Bell.json | {"abi": ABI, "initCode": "0xHEX"}          | Bell.json:1:\\d+: warning: this looks like code
          """)
  void aPatternNamesWhatItCannotRead(String file, String template, String warning)
      throws IOException {
    writeForm("Other.json", "ABI");
    writeForm("notes.json", "{\"type\": \"module\"}");
    writeForm("Other.ts", "export const abi = ABI; run()");
    writeForm(file, template);
    List<Diagnostic> warnings = generate("", ALL).warnings();
    assertThat(warnings).hasSize(1);
    assertThat(warnings.get(0).toString()).containsMatch(warning);
  }

  @Test
  void bytecodeThatWasNotFoundIsNotCalledEmptyAndMayLieBeside() throws IOException {
    writeForm("Bell.json", "{\"abi\": ABI, \"initCode\": \"0xHEX\"}");
    assertThat(failure("", named("Bell"))).contains("no bytecode of Bell was found");
    writeForm("Bell.json", "ABI");
    assertThat(sourceOf(generate("", ALL), "Bell")).doesNotContain("DEPLOY");
    writeForm("Bell.bin", "HEX");
    assertThat(sourceOf(generate("", ALL), "Bell")).contains(HEX);
  }

  @Test
  void anAbiIsNoSideFileOfAnAddress() throws IOException {
    writeForm("Bell.json", "{\"address\": \"0x01\"}");
    writeForm("Bell.abi.json", "ABI");
    assertThat(names(generate("", ALL).files())).containsExactly("Bell");
  }

  @Test
  void theZerosThatEthPmHasForALibraryAreNeverDeployed() throws IOException {
    writeForm(
        "Bell.json",
        "{abi: ABI, deploymentBytecode: {bytecode: '0x73%s', linkReferences: [{offsets: [1], length: 20, name: 'Lib'}]}}"
            .formatted("00".repeat(20)));
    assertThat(sourceOf(generate("", ALL), "Bell"))
        .containsMatch("(?s)\"0x73__\\$\\w{34}\\$__\".*withLibraryNames\\(\"Lib\"\\)");
  }

  @Test
  void sourcePatternsLeaveOutTestsAndSayWhatHasNoSource() throws IOException {
    writeForm("A.json", "{sourceName: 'src/deep/A.sol', abi: ABI}");
    writeForm("T.json", "{sourceName: 'lib/forge-std/src/T.sol', abi: ABI}");
    writeForm("Bare.json", "ABI");
    GenerationResult result = generate("", named("src/*:*"));
    assertThat(names(result.files())).containsExactly("A");
    assertThat(result.warnings().toString()).contains("Bare.json is left out");
  }

  /** ethers writes an ABI in its three forms, and each must have what the ABI has. */
  @Test
  void whatEthersWritesGivesTheSameOperations() throws Exception {
    Path vault = Project.ROOT.resolve("testdata/evm/vault/abi/v1_0_0/vault.json");
    Files.createDirectories(folder.resolve("out"));
    Npm.run(
        Npm.ethersModules(),
        "ethers-formats.cjs",
        vault.toString(),
        folder.resolve("out").toString());
    Files.copy(vault, folder.resolve("out/Own.json"));
    GenerationResult result = generate("", ALL);

    assertThat(result.warnings()).isEmpty();
    for (String form : List.of("Json", "Full", "Minimal")) {
      JsonNode changes =
          Project.JSON
              .readTree(
                  Run.cli(folder, "diff", "--json", "out/Own.json", "out/" + form + ".json")
                      .succeeded()
                      .out())
              .get("changes");
      for (JsonNode change : changes) {
        // ethers itself forgets these two things, and its shortest form has no names.
        change
            .get("notes")
            .forEach(
                note ->
                    assertThat(change.get("before").asText() + note.asText())
                        .matches(
                            "constructor.*takes ether.|Labelled.*indexed fields.*|.* has lost its name."));
      }
      assertThat(changes.findValuesAsText("change")).containsNoneOf("added", "removed");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [{"name": "a"} {"name": "b"}]                    | a comma or a closing bracket is missing
          [{"name" "a"}]                                   | a colon is missing
          [{"name": ring}]                                 | 'ring' is not a value
          %[]                                              | '%' cannot stand here
          [{"name": "a"}                                   | it ends too early
          [{"name": "a~"}]                                 | its closing quote may be missing
          ["function f(uint a b)"]                         | it needs ')' where it has 'b'
          ["function f() view payable"]                    | it needs to end where it has
          ["f(uint)"]                                      | it needs one of function, event
          ["struct S { S s; }", "function f(S s)"]         | nested deeper than the limit
          """)
  void aFaultIsToldInPlainWords(String text, String words) throws IOException {
    write("out/Bell.json", text.replace("~", "\n"));
    assertThat(failure("", named("Bell")))
        .containsMatch("Bell.json:1:\\d+: .*" + Pattern.quote(words));
  }

  @Test
  void viemsStructsAreRecords() throws IOException {
    write(
        "out/Bell.json",
        "['function f(Pair[] calldata pairs) external payable returns (uint)', 'struct Pair { address payable to; uint8[2] n; }']");
    assertThat(sourceOf(generate("", ALL), "Bell"))
        .containsMatch(
            "(?s)f\\(\\(address,uint8\\[2]\\)\\[]\\).*PayableCall<BigInteger> f\\(List<Pair> pairs\\)");
  }
}
