package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.deployment.internal.calls.CallReader;
import dev.operationsgen.runtime.deployment.internal.folder.ChainReader;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.OffchainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.SolanaReader;
import dev.operationsgen.runtime.deployment.internal.pipeline.Sources;
import dev.operationsgen.runtime.deployment.internal.pipeline.StepReader;
import dev.operationsgen.runtime.internal.json.Document;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that need no chain: help, schemas, completion and {@code init}. */
class CommandLineTest extends InProject {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          aplpy                      | did you mean 'apply'?
          apply --yse                | did you mean --yes?
          status --yes               | status does not take --yes
          tx                         | needs one of list, cancel, abandon
          tx cancel                  | takes HASH
          apply --parallel 0         | from 1 to 999
          plan --format html         | text or markdown
          apply --private-key THE_KEY | never an argument
          apply --key=THE_KEY        | never an argument
          THE_KEY                    | unknown command
          """)
  void badUsageExitsWithTwo(String line, String message) {
    assertThat(operations(line.replace("THE_KEY", KEY).split(" ", -1)).exited(2).err())
        .contains(message);
  }

  @Test
  void everyExampleOfTheHelpIsALineThatItsCommandTakes() {
    List<String> commands =
        Pattern.compile("(?m)^  ([a-z]+(?: [a-z]+)?)(?: [A-Z\\[].*)?$")
            .matcher(operations("--help").succeeded().out().split("Examples", -1)[0])
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(commands).hasSize(26);
    for (String command : commands) {
      String examples =
          operations(("help " + command).split(" ", -1))
              .succeeded()
              .out()
              .split("Examples\n", -1)[1];
      for (String example : examples.lines().toList()) {
        Run run =
            operations(
                example
                    .strip()
                    .replaceAll("^operations | > .*", "")
                    .replace("init", "init -h")
                    .split(" ", -1));
        assertWithMessage("%s: %s", example, run.err()).that(run.exit()).isLessThan(2);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', sta, status",
    "proposal, s, sign submit status",
    "apply, --no, --no-plan",
    "status -e, l, local",
    "tx cancel, --y, --yes"
  })
  void bashCompletes(String before, String word, String expected) throws Exception {
    environment("local");
    String script =
        operations("completion").succeeded().out()
            + "COMP_WORDS=(operations %s %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _operations; echo \"${COMPREPLY[*]}\""
                .formatted(before, word);
    assertThat(Run.of(folder, "bash", "-c", script).succeeded().out().strip()).isEqualTo(expected);
  }

  private List<String> keysOf(String schema, String pointer) throws IOException {
    return Project.JSON
        .readTree(operations("schema", schema).out())
        .at(pointer + "/properties")
        .properties()
        .stream()
        .map(Map.Entry::getKey)
        .toList();
  }

  @Test
  void theSchemasHaveTheKeysThatAreRead() throws IOException {
    assertThat(keysOf("pipeline", "")).containsExactlyElementsIn(Sources.KEYS);
    assertThat(keysOf("pipeline", "/definitions/step")).containsExactlyElementsIn(StepReader.KEYS);
    for (String kind : CallReader.KEYS.keySet()) {
      assertThat(keysOf("pipeline", "/definitions/" + kind))
          .containsExactlyElementsIn(CallReader.KEYS.get(kind));
    }
    assertThat(keysOf("environment", "")).containsExactlyElementsIn(EnvironmentFile.KEYS);
    assertThat(keysOf("environment", "/definitions/offchain"))
        .containsExactlyElementsIn(OffchainEntry.KEYS);
    assertThat(keysOf("environment", "/definitions/offchain/properties/cognito"))
        .containsExactlyElementsIn(OffchainEntry.COGNITO_KEYS);
    assertThat(keysOf("environment", "/definitions/chain"))
        .containsExactlyElementsIn(ChainReader.KEYS);
    assertThat(keysOf("environment", "/definitions/solanaChain"))
        .containsExactlyElementsIn(SolanaReader.KEYS);
  }

  @ParameterizedTest
  @CsvSource({
    "pipeline, pipeline.yaml, \"calls\", \"call\"",
    "environment, environments/local/environment.yaml, \"timelock\", \"safe\""
  })
  void aSchemaAcceptsTheExampleAndNotAWrongKey(String name, String file, String key, String wrong) {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(operations("schema", name).out());
    String example =
        Document.read(Project.ROOT.resolve("examples/deployment/" + file)).root().json().toString();
    assertThat(schema.validate(example, InputFormat.JSON)).isEmpty();
    assertThat(schema.validate(example.replace(key, wrong), InputFormat.JSON)).isNotEmpty();
  }

  @Test
  void initWritesBlanksAtWhichCheckPointsAndNeverOverwrites() throws IOException {
    Project.write(folder.resolve("pom.xml"), "mine");
    assertThat(operations("init").succeeded().out()).doesNotContain("pom.xml");
    List<String> lines = Files.readAllLines(folder.resolve("pipeline.yaml"));
    List<String> errors = operations("check").exited(1).err().lines().toList();

    assertThat(
            errors.stream()
                .map(error -> lines.get(Integer.parseInt(error.split(":", -1)[1]) - 1))
                .toList())
        .containsExactlyElementsIn(lines.stream().filter(line -> line.contains(":  # ")).toList());
    assertThat(errors.toString()).contains("args._owner: is blank; give an address");
    assertThat(lines.indexOf("      - deploy: Scale"))
        .isLessThan(lines.indexOf("      - deploy: Meter"));

    Map<String, String> before = Project.texts(folder, "");
    assertThat(operations("init").succeeded().out()).contains("Nothing is missing");
    assertThat(Project.texts(folder, "")).isEqualTo(before);
  }

  @Test
  void listShowsStepsChangesetsAndContractsWithTheirTextEscaped() throws IOException {
    environment("local", OnChain.ALPHA);
    steps(
        "- {id: a, description: \"x\\e[2J\\n\\\"] --> <b>`y`\", tags: [t], changeset: "
            + Changesets.SCRIPTED
            + "}\n");
    String list = operations("list").succeeded().out();
    assertThat(list).contains("a: x\\u001b[2J\\u000a");
    assertThat(list).contains(Changesets.TYPED);
    assertThat(list).contains("Vault 1.0.0");
    assertThat(json("list").at("/steps/0/tags/0").asText()).isEqualTo("t");
    assertThat(operations("graph", "--format", "mermaid").out())
        .matches("flowchart TD\n  s0\\[\"a<br>[\\w#; -]+\"]\n");
  }
}
