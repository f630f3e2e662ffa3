package dev.operationsgen.core;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest extends GreetingProject {
  @Test
  void aWindowsPathThatLooksLikeAnEscapeIsAnErrorWithItsLine() throws IOException {
    assertThat(failure(greet("{to: ann, file: \"a\\Ufeedface.txt\"}")))
        .containsMatch("config.yaml:4:\\d+: invalid YAML: a bad escape");
  }

  @Test
  void aSecondFamilyNeedsNoChangeToTheCore() throws IOException {
    GenerationResult result =
        OperationsGen.generate(
            config("config.yaml", "input: {salute: Hi}", "contracts: [" + ANN + "]"));
    assertThat(result.files()).containsExactly(output("ann"));
    assertThat(Files.readString(output("ann"))).isEqualTo(HEADER + "Hi Ann");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          'version: 1;chain_family: greting;contracts: []' | :2:15: unknown chain_family 'greting'; the known ones are greeting; did you mean 'greeting'?
          'chain_family: greeting;contracts: []' | :1:1: 'version' is required
          'version: 2.0;contracts: []' | :1:10: config version '2.0' is not supported
          'version: 1;chain_family: greeting' | :1:1: 'contracts' is required
          'version: 1;version: 1' | :2:1: duplicate key 'version'; it is also on line 1
          'version: 1;chain_family: greeting;contracts: no' | :3:12: 'contracts' must be a list
          '- a' | :1:1: the config must be a mapping
          'version: 1;---;version: 1' | :2:1: a config is one YAML document
          'version: *;x: 1' | write a pattern that starts with * in quotes
          'version: "C:\\dir"' | single quotes
          """)
  void errorsNameTheirPlace(String lines, String message) throws IOException {
    assertThat(failure(write("config.yaml", lines.replace(';', '\n')))).contains(message);
  }

  @Test
  void includesResolveAgainstTheirOwnFolderAndInherit() throws IOException {
    write("teams/a/one.yaml", "contracts: [{to: cat, file: cat.txt}]");
    write("teams/a/cat.txt", "Cat");
    write(
        "teams/two.yaml",
        "input: {salute: Bye}\noutput: {base_path: elsewhere}\ncontracts: [{to: ben, file: ../ben.txt}]");
    OperationsGen.generate(
        config(
            "config.yaml",
            "input: {salute: Hi}",
            "includes: ['teams/**/*.yaml', teams/two.yaml, {path: none.yaml, optional: true}]"));

    assertThat(Files.readString(output("cat"))).endsWith("Hi Cat");
    assertThat(Files.readString(folder.resolve("teams/elsewhere/ben/greeting.txt")))
        .endsWith("Bye Ben");
  }

  @Test
  void aCycleOrAMissingIncludeIsRefused() throws IOException {
    write("more.yaml", "includes: [config.yaml]");
    String message = failure(config("config.yaml", "includes: [more.yaml, 'gone/*.yaml']"));
    assertThat(message)
        .containsMatch(
            "more.yaml:1:12: includes form a cycle: .*config.yaml -> .*more.yaml -> .*config.yaml");
    assertThat(message).contains("config.yaml:4:23: no file matches the include 'gone/*.yaml'");
  }

  @Test
  void variablesAreTextAndMustBeSet() throws IOException {
    write("$(touch x).txt", "Literal");
    Path config =
        greet(
            "{to: ann, file: '${WHO_TO_GREET}.txt'}",
            "{to: ben, file: '${NOBODY_SET_THIS:-${NOR_THIS:-ben}}.txt'}");

    assertThat(failure(config)).contains("variable WHO_TO_GREET is not set");
    OperationsGen.generate(config, Map.of("WHO_TO_GREET", "$(touch x)"));
    assertThat(Files.readString(output("ann"))).endsWith("Hello Literal");
    assertThat(Files.readString(output("ben"))).endsWith("Hello Ben");
  }

  @Test
  void aFamilyCannotWriteOutsideTheOutputFolder() throws IOException {
    assertThat(failure(greet("{to: .., file: ann.txt}")))
        .contains("is not a path inside the output folder");
    assertThat(failure(greet(ANN, "{to: ANN, file: ben.txt}"))).contains("as would ann");
  }

  @ParameterizedTest
  @CsvSource({
    "*, x, true",
    "get*, get, true",
    "get*, forget, false",
    "*a*b, xaab, true",
    "?x, x, false",
    "a*c, abcd, false"
  })
  void patterns(String pattern, String name, boolean matches) {
    assertThat(new NamePattern(pattern).matches(name)).isEqualTo(matches);
  }
}
