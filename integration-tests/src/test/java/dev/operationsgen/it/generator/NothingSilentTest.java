package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.core.GenerationException;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Input that is almost right must be named, and never passed over or turned into something else.
 */
class NothingSilentTest {
  private static final String ABI =
      "[{\"type\":\"function\",\"name\":\"get_price\",\"inputs\":[]},{\"type\":\"function\",\"name\":\"MINTER_ROLE\",\"inputs\":[]}]";

  @TempDir Path folder;

  private GenerationResult generate(String... contracts) throws IOException {
    return OperationsGen.generate(
        Project.write(
            folder.resolve(Project.CONFIG),
            "version: 1\ninput: {artifacts_path: out}\ncontracts:\n"
                + Arrays.stream(contracts)
                    .map(contract -> "  - {version: 1.0.0, omit_deploy: true, " + contract + "}\n")
                    .collect(joining())));
  }

  @BeforeEach
  void writeArtifact() throws IOException {
    Project.write(folder.resolve("out/T.json"), "{\"abi\":" + ABI + "}");
  }

  @Test
  void aPatternNamesWhatItLeavesOutAndSkipsSideFiles() throws IOException {
    Project.write(folder.resolve("out/T.abi.json"), ABI);
    Project.write(folder.resolve("out/1inch.json"), ABI);
    Project.write(
        folder.resolve("out/my-token.json"), "{\"abi\":" + ABI + ",\"contractName\":\"Token\"}");
    GenerationResult result = generate("contract_name: '*'");

    assertThat(result.files().stream().map(file -> file.getFileName().toString()).toList())
        .containsExactly("T.java", "Token.java");
    assertThat(result.warnings().toString()).contains("1inch.json is left out");
    assertThat(
            assertThrows(
                GenerationException.class,
                () -> generate("contract_name: '*', artifact: out/1inch.json")))
        .hasMessageThat()
        .contains("cannot name a class");
    assertThat(
            assertThrows(
                GenerationException.class,
                () -> generate("contract_name: 'Foo*', artifact: out/T.json")))
        .hasMessageThat()
        .contains("no contract matches");
  }

  @Test
  void aBlankAccessAndAMisspeltRoleAreWarnings() throws IOException {
    assertThat(
            generate("contract_name: T, functions: [{name: get_price, access: }]")
                .warnings()
                .toString())
        .contains("'access' is blank");
    assertThat(generate("contract_name: T, functions: [{name: get_price}]").warnings()).isEmpty();
    assertThat(
            generate(
                    "contract_name: T, functions: [{name: get_price, access: role, role: MINTR_ROLE}]")
                .warnings()
                .toString())
        .contains("did you mean 'MINTER_ROLE'");
  }

  @Test
  void anAliasDoesNotCollideWithItsOwnFunction() throws IOException {
    String source =
        Files.readString(
            generate("contract_name: T, functions: [{name: get_price, alias: getPrice}]")
                .files()
                .get(0));
    assertThat(source).containsMatch("(?s) GET_PRICE = .*\"t:get-price\".* getPrice\\(\\)");
  }

  @Test
  void aClassThatWouldHideStringAndABrokenNameAreErrors() throws IOException {
    assertThat(
            assertThrows(
                GenerationException.class,
                () ->
                    generate(
                        "contract_name: T, package_name: p",
                        "contract_name: String, package_name: p, artifact: out/T.json")))
        .hasMessageThat()
        .contains("would hide java.lang.String");
    Files.writeString(
        folder.resolve("out/T.json"),
        ABI.replace("get_price", "prix_é"),
        StandardCharsets.ISO_8859_1);
    assertThat(assertThrows(GenerationException.class, () -> generate("contract_name: T")))
        .hasMessageThat()
        .contains("not valid UTF-8");
  }
}
