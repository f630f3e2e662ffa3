package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.internal.json.Document;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The jar, as a user runs it. */
class CommandsTest {
  static final String VAULT = "gen/fixtures/v1_0_0/operations/vault/Vault.java";
  static final String TOKEN = "gen/fixtures/v1_0_0/operations/token/Token.java";

  @TempDir Path folder;
  private Path config;

  @BeforeEach
  void copy() throws IOException {
    config = Project.vaultProject(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-config x.yaml",
        "-config=x.yaml",
        "--config x.yaml",
        "generate --config=x.yaml",
        "-config x.yaml --only * generate"
      })
  void theConfigFlagInEachSpelling(String line) throws Exception {
    Files.move(config, folder.resolve("x.yaml"));
    assertThat(Run.cli(folder, line.split(" ", -1)).succeeded().out())
        .isEqualTo("Token 1.0.0: generated " + TOKEN + "\nVault 1.0.0: generated " + VAULT + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "-version, 0, operations-gen 0.",
    "-help, 0, install-hook",
    "check -help, 0, --json",
    "-config, 2, Missing",
    "--frce, 2, --force",
    "chekc, 2, check",
    "check --force, 2, --force",
    "--dry-run check, 2, does not take",
    "--var x, 2, KEY=VALUE",
    "completion fish, 2, bash or zsh",
    "-config none.yaml, 1, none.yaml: no such config file",
    "--only Valt, 1, did you mean 'Vault'?"
  })
  void exitCodes(String line, int exit, String message) throws Exception {
    Run run = Run.cli(folder, line.split(" ", -1)).exited(exit);
    assertThat(exit == 0 ? run.out() : run.err()).contains(message);
    assertThat(Files.exists(folder.resolve("gen"))).isFalse();
  }

  @Test
  void dryRunOnlyQuietAndForce() throws Exception {
    assertThat(Run.cli(folder, "--dry-run").succeeded().out())
        .contains("Vault 1.0.0: would generate");
    assertThat(Files.exists(folder.resolve("gen"))).isFalse();
    assertThat(Run.cli(folder, "--only", "V*", "--quiet").succeeded().out()).isEmpty();
    assertThat(Files.exists(folder.resolve(TOKEN))).isFalse();

    Project.write(folder.resolve(TOKEN), "mine");
    Run.cli(folder).exited(1);
    Run.cli(folder, "--force").succeeded();
    Run.cli(folder, "--only", "Token").succeeded();
    Run.cli(folder, "check").succeeded();
  }

  @Test
  void checkNamesEachDifferenceAndWritesNothing() throws Exception {
    OperationsGen.generate(config);
    Project.edit(folder.resolve(VAULT), "Access.nobody()", "Access.anyone()");
    Project.edit(
        config,
        "contract_name: Token",
        "contract_name: Token\n    package_name: coin\n    abi_file: token.json");
    Map<String, String> before = Project.texts(folder, "");

    String out = Run.cli(folder, "check").exited(1).out();
    assertThat(out).contains("stale: " + VAULT);
    assertThat(out).containsMatch("\n  - +Access.anyone\\(\\)\\);\n  \\+ +Access.nobody");
    assertThat(out).contains("missing: " + TOKEN.replace("/token/", "/coin/"));
    assertThat(out).contains("left over: " + TOKEN);
    JsonNode json = Project.JSON.readTree(Run.cli(folder, "check", "--json").exited(1).out());
    assertThat(json.findValuesAsText("state")).containsExactly("missing", "stale");
    assertThat(json.path("leftOver")).hasSize(1);
    assertThat(Project.texts(folder, "")).isEqualTo(before);
  }

  @Test
  void listShowsKindsAndRules() throws Exception {
    assertThat(Run.cli(folder, "list").succeeded().out())
        .containsMatch(
            "Vault 1.0.0: missing(?s:.*)write +vault:pause +role PAUSER_ROLE +pause\\(\\)");
    assertThat(
            Project.JSON
                .readTree(Run.cli(folder, "list", "--json").succeeded().out())
                .at("/contracts/0/operations/2"))
        .isEqualTo(
            Project.JSON.valueToTree(
                Map.of(
                    "id",
                    "token:mint",
                    "kind",
                    "write",
                    "signature",
                    "mint(address,uint256)",
                    "access",
                    "owner")));
  }

  @Test
  void jsonCarriesDiagnostics() throws Exception {
    Project.edit(config, "abi_base_path: abi", "abi_base_path: ${ABIS}");
    Run run = Run.cli(folder, "--json").exited(1);
    JsonNode diagnostic = Project.JSON.readTree(run.out()).at("/diagnostics/0");
    assertThat(List.of(diagnostic.path("line").asInt(), diagnostic.path("column").asInt()))
        .containsExactly(3, 18)
        .inOrder();
    assertThat(run.err()).isEmpty();

    Run.cli(folder, "--var", "ABIS=abi").succeeded();
    ProcessBuilder fromEnvironment = Run.jar(folder, List.of());
    fromEnvironment.environment().put("ABIS", "abi");
    assertThat(Run.of(fromEnvironment).succeeded().out()).contains("up to date");
  }

  @Test
  void oneEntryCoversSeveralVersions() throws Exception {
    Project.copy(folder.resolve("abi/v1_0_0"), folder.resolve("more/abi/v2_0_0"));
    Project.copy(folder.resolve("bytecode/v1_0_0"), folder.resolve("more/bytecode/v2_0_0"));
    Project.write(
        config,
        "version: 1\ninput: {base_path: [., more]}\ncontracts: [{contract_name: Token, version: [1.0.0, 2.0.0]}]");
    assertThat(Run.cli(folder).succeeded().out())
        .containsMatch("Token 1.0.0: .*v1_0_0.*\nToken 2.0.0: .*v2_0_0");
  }

  @Test
  void theSchemaAcceptsExactlyTheConfigsThatAreWellFormed() throws Exception {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(Run.cli(folder, "schema").succeeded().out());
    List<Path> configs =
        Stream.concat(
                Project.files(Project.ROOT.resolve("testdata")).stream(),
                Project.files(Project.ROOT.resolve("examples")).stream())
            .filter(
                file -> file.endsWith(Project.CONFIG) && !file.toString().contains("broken_yaml"))
            .toList();
    assertThat(configs.size()).isAtLeast(6);
    for (Path each : configs) {
      Path withoutDuplicate =
          Project.write(
              folder.resolve("copy.yaml"),
              Files.readString(each).replace("    version: \"2.0.0\"\n", ""));
      String problems =
          schema
              .validate(Document.read(withoutDuplicate).root().json().toString(), InputFormat.JSON)
              .toString();
      if (each.getParent().endsWith("solana/errors")) {
        assertThat(problems).contains("contracts/1/functions/0/access");
      } else if (each.getParent().endsWith("evm/errors")) {
        Stream.of(
                "outptu",
                "acess",
                "functions/2/access",
                "'role'",
                "package_name",
                "gobindings_package")
            .forEach(word -> assertThat(problems).contains(word));
      } else {
        assertWithMessage("%s", each).that(problems).isEqualTo("[]");
      }
    }
  }

  @Test
  void completionOffersCommandsAndTheirFlags() throws Exception {
    Project.write(
        folder.resolve("completion.sh"), Run.cli(folder, "completion", "bash").succeeded().out());
    String script =
        "source completion.sh; COMP_WORDS=(operations-gen in); COMP_CWORD=1; _operations_gen; echo ${COMPREPLY[*]};COMP_WORDS=(operations-gen check --j); COMP_CWORD=2; _operations_gen; echo ${COMPREPLY[*]}";
    assertThat(Run.of(folder, "bash", "-c", script).succeeded().out())
        .isEqualTo("init install-hook\n--json\n");
  }

  @Test
  void theLauncherRunsThroughALinkFromAnyFolder() throws Exception {
    Path link =
        Files.createSymbolicLink(
            folder.resolve("run me"), Project.ROOT.resolve("bin/operations-gen"));
    assertThat(Run.of(folder, link.toString(), "--only", "Vault").succeeded().out())
        .isEqualTo("Vault 1.0.0: generated " + VAULT + "\n");
  }
}
