package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code check} finds, with no chain and no key. */
class CheckTest extends InProject {
  private static final String CHAIN =
      "name: alpha, chain_id: 31337, rpc_urls: ['${UNSET}'], key: {env: UNSET}";

  @BeforeEach
  void writeEnvironment() throws IOException {
    environment("local", CHAIN);
  }

  private List<String> errors(String... flags) {
    return operations(Stream.concat(Stream.of("check"), Stream.of(flags)).toArray(String[]::new))
        .exited(1)
        .err()
        .lines()
        .toList();
  }

  /** The error must point at the text behind the caret. */
  private void assertRefused(String marked, String message) throws IOException {
    steps(marked.replace("^", "") + "\n");
    List<String> errors = errors();
    assertThat(errors).hasSize(1);
    assertThat(errors.get(0)).startsWith("pipeline.yaml:3:" + (marked.indexOf('^') + 1) + ": ");
    assertThat(errors.get(0)).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {deploy: ^Valut}                                                 | did you mean 'Vault'?
          ^{deplyo: Vault}                                                 | did you mean 'deploy' for 'deplyo'?
          {deploy: Vault, args: ['${deployer}'], ^qualifer: a}             | did you mean 'qualifier'?
          ^{deploy: Vault}                                                 | lacks _owner (address)
          {deploy: Vault, args: {^_owner: }}                               | is blank; give an address
          {deploy: Vault, args: {^owner: '${deployer}'}}                   | did you mean '_owner'?
          {deploy: Vault, ^args: [1, 2]}                                   | has 2 values, but takes 1: _owner
          {deploy: Vault, args: [^'${deplyer}']}                           | did you mean 'deployer'?
          {deploy: Vault, args: [^'${KEY}']}                               | KEY is not set
          {deploy: Vault, args: [^'${multisig}']}                          | chain alpha has no multisig
          {deploy: Vault, args: [^'${address:Tokn}']}                      | did you mean 'Token'?
          {deploy: Vault, args: [^'${item}']}                              | only in a step that has 'for'
          {deploy: Vault, args: [^'${deployer']}                           | has no closing
          {deploy: Vault, args: [^0x70997970c51812dc3A010C7d01b50e0d17dc79C8]} | checksum
          {deploy: Vault, version: ^2.0.0, args: ['${deployer}']}          | but in 1.0.0
          {deploy: Token, args: [a, 1], value: ^1}                         | is not payable
          {deploy: ^IMeter}                                                | cannot be deployed
          {deploy: ^RootMultiSig}                                          | is deployed as one of
          ^{deploy: Meter}                                                 | lacks the address of Meter.sol:Scale
          {deploy: Meter, libraries: {^Scales: '${deployer}'}}             | must name one library
          {deploy: Vault, args: [^deployer]}                               | such as "${deployer}"
          {deploy: Vault, args: [^'${Token}']}                             | write ${address:Token}
          {deploy: Token, args: [a, 1]}, ^{deploy: Token, args: [b, 1]}    | give each its own 'qualifier'
          ^Vault.pause                                                     | must be a call
          {deploy: Vault, args: [$^{deployer}]}                            | put a ${variable} in quotes
          {write: ^Vault}                                                  | such as Vault.setLimit
          {write: ^Vault.setLimt}                                          | did you mean 'setLimit'?
          {write: ^Vault.owner}                                            | use 'read'
          {write: ^Timelock.cancel}                                        | was not generated
          {write: ^Vault.add, args: [1, true]}                             | "Vault.add(uint8,bool)"
          {write: Vault.add, ^at: }                                        | is blank
          {write: Vault.add, at: '${deployer}', qualifier: ^a}             | cannot stand beside 'at'
          {write: Vault.add, args: {small: ^256, twice: true}}             | 256 is outside uint8
          {write: Vault.add, args: {small: 1, twice: ^yes}}                | true or false
          {write: Vault.withdraw, args: [^-1]}                             | -1 is outside uint256
          {write: Vault.withdraw, args: [^2.5]}                            | nothing is rounded
          {write: Vault.withdraw, args: [^1e-1 wei]}                       | nothing is rounded
          {write: Vault.withdraw, args: [^010]}                            | is not a whole number
          {write: Vault.withdraw, args: [^1e78]}                           | is outside uint256
          {write: Vault.label, args: [a, ^[1], 0]}                         | needs 2 elements, not 1
          {write: Vault.grantRole, args: [^MINTER, '${deployer}']}         | {keccak: ...}
          {write: Vault.grantRole, args: [^{text: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa}, '${deployer}']} | needs 32 bytes, not 33
          ^{read: Vault.owner}                                             | needs 'equals'
          {read: ^Vault.pause, equals: 1}                                  | it is a 'write'
          {read: Vault.paused, equals: ^1}                                 | true or false
          """)
  void aWrongCallIsRefusedAtItsPlace(String call, String message) throws IOException {
    assertRefused("- {id: a, calls: [" + call + "]}", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {id: a, calls: [], ^depend_on: []}                  | did you mean 'depends_on'?
          ^{id: a}                                            | either 'calls' or 'changeset'
          ^{calls: []}                                        | id: is missing
          {id: ^../a, calls: []}                              | must be a name
          {id: a, calls: [], chains: [^alhpa]}                | did you mean 'alpha'?
          {id: a, calls: [], ^chains: }                       | is blank
          {id: a, calls: [], depends_on: [^b]}                | there is no step 'b'
          {id: a, calls: [], ^depends_on: [a]}                | cycle: a -> a
          {id: a, calls: [], for: [1e3, ^1_000]}              | has this value twice
          {id: a, for: [x, y], calls: [^{deploy: Token, args: ['${item}', 1]}]} | add 'qualifier
          {id: a, calls: [], for: ^x}                         | must be a list
          {id: a, calls: [], retries: ^-1}                    | from 0 to 100
          {id: a, calls: [], ^config: {}}                     | belongs to a step with 'changeset'
          {id: a, calls: [], ^when: {write: Vault.add}}       | must be a 'read'
          {id: a, changeset: ^java.lang.String}               | not a class that implements Changeset
          {id: a, changeset: ^SCRIPTEDs}                      | did you mean
          {id: a, changeset: SCRIPTED, ^config: {a: 1}}       | takes no config
          {id: a, changeset: TYPED, ^config: {chain: alpha}}  | limits is missing
          {id: a, changeset: TYPED, config: {chain: ^beta, limits: []}}              | has no chain 'beta'
          {id: a, changeset: TYPED, config: {chain: alpha, limits: [], ^nme: a}}     | did you mean 'name'?
          {id: a, changeset: TYPED, config: {chain: alpha, limits: [], fee: ^1.5}}   | whole number
          """)
  void aWrongStepIsRefusedAtItsPlace(String step, String message) throws IOException {
    assertRefused(
        "- " + step.replace("SCRIPTED", Changesets.SCRIPTED).replace("TYPED", Changesets.TYPED),
        message);
  }

  @Test
  void allErrorsOfBothFilesComeTogetherAndBeforeAnyCommand() throws IOException {
    environment(
        "local",
        CHAIN + ", confirmation: 2, family: sui",
        "chain_id: 1337, rpc_urls: [], deployer: '" + KEY + "'");
    steps(
        """
        - {id: a, chains: all, depends_on: [c], calls: [{deploy: Valut}, {write: Vault.label, args: [a, [256, -1], 0]}]}
        - {id: b, calls: []}
        - {id: c, chains: all, calls: [{write: Vault.withdraw, args: ['${NONE}']}]}
        - {id: A, chains: all, calls: []}
        """);
    List<String> errors = errors();
    assertThat(
            errors.stream()
                .map(line -> line.replaceAll("(?:.*/)?(\\w+\\.yaml:\\d+):\\d+: .*", "$1"))
                .toList())
        .containsAtLeast(
            "environment.yaml:3",
            "environment.yaml:3",
            "environment.yaml:4",
            "environment.yaml:4",
            "pipeline.yaml:3",
            "pipeline.yaml:3",
            "pipeline.yaml:3",
            "pipeline.yaml:3",
            "pipeline.yaml:5",
            "pipeline.yaml:6")
        .inOrder();
    assertThat(errors.toString()).contains("cycle: a -> c -> b -> a");
    assertThat(errors.toString())
        .contains("the id A is repeated; it is that of the step at pipeline.yaml:3:8 too");
    assertThat(operations("apply", "--yes").exited(1).err().lines().toList()).isEqualTo(errors);

    JsonNode json = Project.JSON.readTree(operations("check", "--json").exited(1).out());
    assertThat(json.get("version").asInt()).isEqualTo(1);
    assertThat(json.get("ok").asBoolean()).isFalse();
    assertThat(json.get("diagnostics").size()).isEqualTo(errors.size());
    assertThat(json.at("/diagnostics/0/line").asInt()).isEqualTo(3);
  }

  @Test
  void withoutAnEnvironmentItChecksEachAndOnlyTheStepsThatApplyThere() throws IOException {
    environment("main", CHAIN);
    steps("- {id: a, environments: [main], calls: [{write: Vault.withdraw, args: ['${N}']}]}\n");
    operations("check", "-e", "local").succeeded();
    assertThat(errors()).hasSize(1);
    operations("check", "--var", "N=1").succeeded();
    assertThat(errors("--var", "N=1", "--var", "M=1").get(0))
        .contains("--var M: the pipeline has no such variable");
    assertThat(errors("-e", "mian").get(0)).contains("did you mean 'main'?");
  }

  @Test
  void includesComeFirstUnderTheirNamespaces() throws IOException {
    Project.write(folder.resolve("parts/b.yaml"), "version: 1\nsteps: [{id: two, calls: []}]");
    Project.write(folder.resolve("parts/a.yaml"), "version: 1\nsteps: [{id: one, calls: []}]");
    Project.write(
        folder.resolve("shared/org/gov.yaml"),
        "version: 1\nincludes: [base.yaml]\nsteps: [{id: lock, depends_on: [one], calls: []}]");
    Project.write(
        folder.resolve("shared/org/base.yaml"),
        "version: 1\nsteps: [{id: one, depends_on: [], calls: []}]");
    Project.write(
        folder.resolve("pipeline.yaml"),
        """
        version: 1
        includes: ["parts/*.yaml", {path: "classpath:org/gov.yaml", namespace: gov}]
        steps: [{id: last, depends_on: [two, gov.lock], calls: []}]
        """);
    assertThat(operations("graph", "--class-path", "shared").succeeded().out())
        .isEqualTo(
            """
            Stage 1
              one
              gov.one
            Stage 2
              two <- one
              gov.lock <- gov.one
            Stage 3
              last <- two, gov.lock
            """);
    assertThat(errors().get(0)).contains("cannot read classpath:org/gov.yaml");

    Project.write(folder.resolve("parts/a.yaml"), "version: 1\nincludes: [../pipeline.yaml]");
    assertThat(errors("--class-path", "shared").get(0)).containsMatch("parts/a.yaml:2:12: .*cycle");
  }

  static Stream<Arguments> tooLarge() {
    String doubling =
        IntStream.range(1, 30)
            .mapToObj(i -> "  V%d: '${V%d}${V%2$d}'\n".formatted(i, i - 1))
            .collect(joining());
    String aliases =
        IntStream.range(1, 30)
            .mapToObj(i -> "x-%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i, i - 1))
            .collect(joining());
    String values = IntStream.range(0, 10_001).mapToObj(Integer::toString).collect(joining(", "));
    return Stream.of(
        Arguments.of(
            "vars:\n  V0: x\n" + doubling + "steps: [{id: a, for: ['${V29}'], calls: []}]",
            "1000000 values"),
        Arguments.of("x-0: &a0 [x]\n" + aliases, "500000 values"),
        Arguments.of(
            "vars: {L: ["
                + values
                + "]}\nsteps: [{id: a, for: '${L}', calls: []}, {id: b, for: '${L}', calls: []}]",
            "20000 steps"),
        Arguments.of("#" + "x".repeat(5 << 20), "4 MiB"),
        Arguments.of("includes: [" + "empty.yaml, ".repeat(200) + "]", "200 files"),
        Arguments.of(
            "vars: {A: '${B}', B: '${A}'}\nsteps: [{id: a, for: ['${A}'], calls: []}]",
            "cycle: A -> B -> A"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("tooLarge")
  void aPipelinePastALimitIsRefused(String yaml, String limit) throws IOException {
    Project.write(folder.resolve("empty.yaml"), "version: 1");
    Project.write(folder.resolve("pipeline.yaml"), "version: 1\n" + yaml);
    assertThat(errors().get(0)).containsMatch("^pipeline.yaml:\\d+:\\d+: .*" + limit);
  }

  @Test
  void anUnsetVariableHidesNoErrorBesideIt() throws IOException {
    steps("- {id: a, calls: [{write: Vault.setLimit, args: ['${WHO}', max]}]}\n");
    assertThat(errors().toString()).containsMatch("WHO is not set.*'max' is not a whole number");
  }

  @Test
  void aRoleThatIsNoHashGetsAWarning() throws IOException {
    steps(
        "- {id: a, calls: [{write: Vault.grantRole, args: [{keccak: DEFAULT_ADMIN_ROLE}, '${deployer}']}]}\n");
    assertThat(operations("check").succeeded().err())
        .contains("warning: OpenZeppelin's DEFAULT_ADMIN_ROLE");
  }
}
