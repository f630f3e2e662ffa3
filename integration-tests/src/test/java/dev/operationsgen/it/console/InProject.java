package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.console.internal.Dispatcher;
import dev.operationsgen.runtime.console.internal.Terminal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** A project in a folder, and the {@code operations} command in this JVM. */
abstract class InProject {
  static final String KEY = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";
  static final Address DEPLOYER = LocalChain.signer(0).address();
  static final Address ALICE = LocalChain.signer(1).address();
  static final Address BOB = LocalChain.signer(2).address();

  @TempDir Path folder;
  final Map<String, String> variables = new HashMap<>(Map.of("KEY", KEY));
  Terminal.Person person;

  Run operations(String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            person,
            80,
            variables);
    int exit = new Dispatcher(folder, variables, terminal).run(List.of(args));
    Run run = new Run(exit, shortened(out), shortened(err));
    assertThat(run.out() + run.err()).doesNotContain(KEY.substring(2));
    return run;
  }

  private String shortened(ByteArrayOutputStream text) {
    return text.toString(UTF_8).replace(folder + "/", "");
  }

  JsonNode json(String... args) throws IOException {
    return Project.JSON.readTree(
        operations(Stream.concat(Stream.of(args), Stream.of("--json")).toArray(String[]::new))
            .succeeded()
            .out());
  }

  /** Writes a pipeline whose first step stands on line 3. */
  void steps(String yaml) throws IOException {
    Project.write(folder.resolve("pipeline.yaml"), "version: 1\nsteps:\n" + yaml);
  }

  void edit(String old, String replacement) throws IOException {
    Project.edit(folder.resolve("pipeline.yaml"), old, replacement);
  }

  Path environment(String name, String... chains) throws IOException {
    return Project.write(
        folder.resolve("environments/" + name + "/environment.yaml"),
        "version: 1\nchains:\n"
            + Stream.of(chains).map(chain -> "  - {" + chain + "}\n").collect(joining()));
  }

  /** Returns each step as its id and state. */
  List<String> states(String... flags) throws IOException {
    List<String> states = new ArrayList<>();
    json(Stream.concat(Stream.of("status"), Stream.of(flags)).toArray(String[]::new))
        .get("steps")
        .forEach(step -> states.add(step.get("id").asText() + " " + step.get("state").asText()));
    return states;
  }

  /** Puts somebody at the terminal, who does something before giving each answer. */
  void answers(String answer, Callable<?> meanwhile) {
    person =
        new Terminal.Person() {
          @Override
          public Optional<String> answer(String prompt) {
            assertDoesNotThrow(meanwhile::call);
            return Optional.of(answer);
          }

          @Override
          public Optional<String> password(String prompt) {
            return Optional.of(answer);
          }
        };
  }
}
