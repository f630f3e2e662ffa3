package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.it.support.Slow;
import dev.operationsgen.runtime.console.Main;
import dev.operationsgen.runtime.evm.EvmChain;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Kills {@code apply} at random moments, in a process of its own. */
@Slow
class ApplyCrashTest extends OnChain {
  /** The profile "crash" sets the number of kills. */
  private static final int ROUNDS = Math.max(1, Integer.getInteger("kills", 0) / 100);

  private static final int KILLS = ROUNDS > 1 ? 7 : 4;
  private static final long TRANSACTIONS = 26;
  private static final String PIPELINE =
      """
      - id: vault
        chains: all
        calls: [{deploy: Vault, args: ["${deployer}"]}, {write: Vault.add}]
      - id: many
        chains: all
        for: [1, 2, 3]
        together: true
        calls: [&add {write: Vault.add}, *add, *add, *add, *add, {write: Vault.deposit, value: "${item}"}]
      - id: tokens
        chains: all
        depends_on: []
        for: [a, b]
        calls:
        - {deploy: Token, qualifier: "${item}", args: ["${item}", 0]}
        - &mint {write: Token.mint, qualifier: "${item}", args: ["${deployer}", 1]}
        - *mint
      """;

  static IntStream seeds() {
    return IntStream.range(0, ROUNDS);
  }

  private Process spawn(String... flags) throws IOException {
    String[] args =
        Stream.concat(Stream.of("apply", "--yes", "--parallel", "3"), Stream.of(flags))
            .toArray(String[]::new);
    ProcessBuilder builder =
        Run.main(Main.class, List.of("-Djava.io.tmpdir=" + folder), args)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile());
    builder.environment().putAll(variables);
    return builder.start();
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void itEndsAtTheUndisturbedNoncesAndAddresses(int seed) throws Exception {
    EvmChain beta = beta();
    environment("local", ALPHA, BETA);
    steps(PIPELINE);
    List<String> undisturbed = json("plan").findValuesAsText("newAddress");
    Random random = new Random(seed);
    for (int kill = 0; kill < KILLS; kill++) {
      long at = Math.min(2 * TRANSACTIONS, sent() + sent(beta) + 1 + random.nextInt(48 / KILLS));
      Process apply = kill % 3 == 1 ? spawn() : spawn("--no-plan");
      try {
        OnAnvil.eventually(() -> sent() + sent(beta) >= at || !apply.isAlive());
        Thread.sleep(random.nextInt(30));
        if (kill == 0) {
          apply.destroy();
          apply.waitFor();
          assertThat(log()).contains("Nothing is lost");
        }
      } finally {
        assertWithMessage("%s", log())
            .that(apply.destroyForcibly().waitFor())
            .isAnyOf(0, 128 + 9, 128 + 15);
      }
    }
    operations("apply", "--yes", "--parallel", "3").succeeded();

    assertThat(List.of(sent(), sent(beta))).containsExactly(TRANSACTIONS, TRANSACTIONS);
    assertThat(count()).isEqualTo(16);
    assertThat(json("addresses").findValuesAsText("address"))
        .containsExactlyElementsIn(undisturbed);
    assertThat(operations("status").out()).contains("every step is done");
  }

  @Test
  void aKillDuringThePlanLeavesNoForkRunning() throws Exception {
    steps(VAULT);
    CountDownLatch forked = new CountDownLatch(1);
    // Only a fork asks for an account's state as a whole, or for its balance.
    proxy.set(
        call -> {
          if (call.is("eth_getAccountInfo") || call.is("eth_getBalance")) {
            forked.countDown();
            Thread.sleep(60_000);
          }
          return call.forward();
        });
    Process apply = spawn();
    List<ProcessHandle> children = new ArrayList<>();
    try {
      assertThat(forked.await(1, TimeUnit.MINUTES)).isTrue();
      apply.descendants().forEach(children::add);
      assertThat(children).isNotEmpty();
      apply.destroyForcibly().waitFor();
      // One that nobody has reaped yet has no command.
      OnAnvil.eventually(
          () -> children.stream().allMatch(child -> child.info().command().isEmpty()));
    } finally {
      apply.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
