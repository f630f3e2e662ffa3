package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.it.support.Distributor.spec;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.truth.Correspondence;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.console.Main;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/** What {@code check} finds in specs and in {@code offchain}, and how variables get into TOML. */
class SpecFilesTest extends InProject {
  private static final String OFFCHAIN =
      "offchain: {address: 'jd.invalid:443'}\nnode_ids: [a, b]\n";

  private void offchain(String yaml) throws IOException {
    Files.writeString(
        environment("local", "chain_id: 1, rpc_urls: ['${A}']", "chain_id: 10, rpc_urls: ['${B}']"),
        yaml,
        StandardOpenOption.APPEND);
  }

  private String errorsOf(String step, String spec) throws IOException {
    offchain(OFFCHAIN);
    Project.write(folder.resolve("a.toml"), spec);
    steps("- {id: a, " + step + "}\nvars: {LIST: [1], QUOTE: \"it's\", BIG: 1e19}\n");
    return operations("check").exited(1).err();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x = ${NOPE}|a.toml:2:5: the variable NOPE is not set
          x = "${LIST}"|a.toml:2:6: a list or a map cannot stand inside a text
          x = '${QUOTE}'|a.toml:2:6: its value has a '
          x = ${BIG}000|a.toml:2:5: a variable has to be a whole value
          ${QUOTE} = 1|a.toml:2:1: a variable has to be a whole value
          x = ${LIST|a.toml:2:5: a ${ has no closing }
          x = ${node.peerid}|a.toml:2:5: a node has no 'peerid'; did you mean 'peer_id'?
          x = ${node.transmitter}|a.toml:2:5: a node's transmitter needs one chain
          x = ${address:Vault}|a.toml:2:5: ${address:Vault} needs one chain
          x = = 1|a.toml:2:1: the spec is not TOML
          """)
  void aSpecsErrorNamesItsPlace(String line, String error) throws IOException {
    assertThat(errorsOf("calls: [{propose: a.toml}]", spec(1, line))).startsWith(error);
  }

  @Test
  void aCallsErrorsComeTogether() throws IOException {
    assertThat(
            errorsOf(
                    "calls: [{propose: a.toml, nodes: [], labels: [x]}, {propose: b.toml}]",
                    "name = 'a'")
                .lines()
                .toList())
        .comparingElementsUsing(
            Correspondence.from((String line, String part) -> line.contains(part), "contains"))
        .containsExactly(
            "a.toml:1:1: the spec needs one externalJobID",
            "needs at least one node",
            "must be a map of labels",
            "cannot read");
  }

  @Test
  void oneUuidCannotNameTheJobsOfTwoChains() throws IOException {
    assertThat(
            errorsOf("chains: all, calls: [{propose: a.toml}]", spec(1, "chainID = ${chain_id}")))
        .contains("each would replace the one before");
    Project.write(
        folder.resolve("a.toml"),
        "externalJobID = ${uuid:feed-${chain}}\nchainID = ${chain_id}\nx = ${ONLY_HERE}");
    operations("check", "--var", "ONLY_HERE=1").succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {address: 'https://jd:443'}|must be host:port
          {address: 'jd:1', token: hunter2}|must be {env: NAME}
          {address: 'jd:1', token: }|is blank
          {address: 'jd:1', cognito: {password: hunter2}}|must be {env: NAME}
          {address: 'jd:1', cognito: {}, token: {env: A}}|cannot stand beside 'token'
          {address: 'jd:1', plaintext: true, ca_file: a.pem}|cannot stand beside 'plaintext'
          {address: 'jd:1', plain_text: true}|did you mean 'plaintext'?
          """)
  void aWrongEntryIsRefusedWithoutItsSecret(String entry, String error) throws IOException {
    offchain("offchain: " + entry + "\n");
    steps("- {id: a, chains: all, calls: []}\n");
    String errors = operations("check").exited(1).err();
    assertThat(errors).containsMatch("environment.yaml:5:\\d+: .*" + Pattern.quote(error));
    assertThat(errors).doesNotContain("hunter2");
  }

  @Test
  void aProjectWithoutTheClientIsToldWhatToAdd() throws Exception {
    offchain(OFFCHAIN);
    steps("- {id: a, chains: all, calls: []}\n");
    String without =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.matches(".*(runtime.jobs|grpc|protobuf).*"))
            .collect(joining(File.pathSeparator));
    assertThat(
            Run.of(
                    folder,
                    Run.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    without,
                    Main.class.getName(),
                    "check")
                .exited(1)
                .err())
        .containsMatch(
            "environment.yaml:5:1: .*add the dependency dev.operationsgen:operations-runtime-jobs");
  }

  @Test
  void valuesKeepTheirTypesAndTextStaysText() throws IOException {
    String text = "a\"\"\"\nexternalJobID = \"x\" \\ # ${B}\t\u007f";
    Project.write(
        folder.resolve("a.toml"),
        "externalJobID = \"${uuid:feed}\"\n"
            + """
            whole = ${TEXT} # it's ${NOT_A_VARIABLE}
            basic = "\\"<${TEXT}>"
            long = \"""
            "${TEXT}" $${kept} $(jobRun)\"""
            literal = '''it's ${HEX}''''
            list = [ # of three
              ${AMOUNT}, ${FLAG},
              ${RATE}]
            quoted = "${AMOUNT}"
            hex = ${HEX}
            large = ${LARGE}
            small = ${SMALL}
            table = ${MAP}
            """);
    steps(
        "- {id: a, calls: [{propose: a.toml}]}\nvars: {AMOUNT: 2 gwei, FLAG: true, RATE: 0.5, LARGE: 10 ether, SMALL: 1e-3, HEX: 0x00ff, MAP: {a b: [x, '007']}, TEXT: %s}\n"
            .formatted(
                Project.JSON
                    .writeValueAsString(text.replace("${", "$${"))
                    .replace("\u007f", "\\x7f")));
    try (TestRuntime runtime = TestRuntime.builder().start()) {
      runtime.distributor().addNode("a");
      TomlParseResult spec =
          Toml.parse(
              runtime
                  .exec(Task.pipeline(folder.resolve("pipeline.yaml")))
                  .output("a")
                  .jobs()
                  .get(0)
                  .spec());

      assertThat(spec.toMap())
          .containsAtLeast(
              "whole",
              text,
              "basic",
              "\"<" + text + ">",
              "long",
              "\"" + text + "\" ${kept} $(jobRun)",
              "literal",
              "it's 0x00ff'",
              "quoted",
              "2 gwei",
              "hex",
              "0x00ff");
      assertThat(spec.toMap()).containsAtLeast("large", "10000000000000000000", "small", 0.001);
      // The MD5 of "feed", with the version and variant of RFC 4122.
      assertThat(spec.getString("externalJobID")).isEqualTo("09353387-931d-336c-8af0-e1b3658ddffe");
      assertThat(spec.getArray("list").toList())
          .containsExactly(2_000_000_000L, true, 0.5)
          .inOrder();
      assertThat(spec.getArray(List.of("table", "a b")).toList())
          .containsExactly("x", "007")
          .inOrder();
    }
  }

  @Test
  void aSpecDoesNotGoOutWithoutItsBootstrappers() throws IOException {
    Project.write(folder.resolve("a.toml"), spec(1, "peers = ${node.bootstrappers}"));
    steps("- {id: a, calls: [{propose: a.toml}]}\n");
    try (TestRuntime runtime = TestRuntime.builder().start()) {
      runtime.distributor().addNode("a");
      assertThat(
              assertThrows(
                  OperationException.class,
                  () -> runtime.exec(Task.pipeline(folder.resolve("pipeline.yaml")))))
          .hasMessageThat()
          .contains("a.toml:2:9: none of the environment's nodes is a bootstrap node");
    }
  }
}
