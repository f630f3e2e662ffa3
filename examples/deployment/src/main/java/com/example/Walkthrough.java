package com.example;

import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Starts local chains, and types the commands that a team would, in a copy of this project. */
public final class Walkthrough implements AutoCloseable {
  private static final String ENVIRONMENT = "environments/local/environment.yaml";

  /** The keys of anvil's accounts number 7 and 8, which are public. */
  private static final Map<String, String> SIGNERS =
      Map.of(
          "FIRST_KEY", "0x4bbbf85ce3377467afe5d46f804f221813b2bb87f24d81f60f1fcdbf7cbf4356",
          "SECOND_KEY", "0xdbda1821b80551c9d65939329250298aa3472ba22feea921c0cf5d620ea67b97");

  final LocalChain alpha = LocalChain.builder().chainId(31337).start();
  final LocalChain beta = LocalChain.builder().chainId(1337).start();
  final LocalChain gamma = LocalChain.builder().chainId(2337).start();
  final Path folder = Files.createTempDirectory(Path.of("target"), "walkthrough");

  Walkthrough() throws IOException {
    Files.createDirectories(folder.resolve(ENVIRONMENT).getParent());
    for (String file : List.of("pipeline.yaml", ENVIRONMENT)) {
      Files.copy(Path.of(file), folder.resolve(file));
    }
  }

  public static void main(String[] args) throws Exception {
    try (Walkthrough team = new Walkthrough()) {
      team.operations("apply", "--yes");
      team.signAndExecute(team.alpha);
      team.signAndExecute(team.beta);
      team.operations("apply", "--yes");
      team.addGamma();
      team.operations("status");
      team.operations("apply", "--yes");
      team.operations("view");
      System.out.println("\nThe journals, proposals and datastore are in " + team.folder);
    }
  }

  void signAndExecute(LocalChain chain) throws IOException, InterruptedException {
    String file =
        "environments/local/proposals/0002-raise-limit.%d_mcms_timelock_proposal_0.json"
            .formatted(chain.chain().chainId());
    for (String key : SIGNERS.keySet()) {
      operations("proposal", "sign", file, "--key-env", key);
    }
    operations("proposal", "execute", file);
    System.out.println("\nA day passes.");
    chain.advanceTime(Duration.ofHours(25));
    operations("proposal", "execute", file);
  }

  void addGamma() throws IOException {
    System.out.println("\nA third chain joins the environment.");
    Files.writeString(
        folder.resolve(ENVIRONMENT),
        "  - {<<: *local, name: gamma, chain_id: 2337, selector: 12922642891491394802, rpc_urls: [\"${GAMMA_URL}\"]}\n",
        StandardOpenOption.APPEND);
  }

  /** Runs the launcher, and returns what it has printed. */
  String operations(String... words) throws IOException, InterruptedException {
    System.out.println("\n$ operations " + String.join(" ", words));
    String launcher = System.getProperty("operations.launcher", "../../bin/operations");
    List<String> command = new ArrayList<>(List.of(Path.of(launcher).toAbsolutePath().toString()));
    command.addAll(List.of(words));
    // Maven has compiled this project already, so the launcher need not.
    command.addAll(List.of("--class-path", Path.of("target/classes").toAbsolutePath().toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().putAll(SIGNERS);
    builder
        .environment()
        .putAll(Map.of("ALPHA_URL", alpha.url(), "BETA_URL", beta.url(), "GAMMA_URL", gamma.url()));
    Process process = builder.start();
    StringBuilder output = new StringBuilder();
    process
        .inputReader()
        .lines()
        .forEach(
            line -> {
              System.out.println(line);
              output.append(line).append('\n');
            });
    if (process.waitFor() != 0) {
      throw new IllegalStateException("operations " + words[0] + " has failed:\n" + output);
    }
    return output.toString();
  }

  @Override
  public void close() {
    List.of(alpha, beta, gamma).forEach(LocalChain::close);
  }
}
