package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the keys of a step do. */
class StepKeysTest extends OnChain {
  private static final String ADD = "calls: [{write: Vault.add}]";
  private static final String REVERTS = "calls: [{write: Vault.withdraw, args: [1]}]";

  @Test
  void aConditionIsDecidedOnceForAStepThatRunsAndForOneThatDoesNot() throws IOException {
    steps(
        VAULT
            + """
            - {id: later, when: {read: Vault.count, equals: 1}, calls: [{write: Vault.add}]}
            - {id: first, when: {read: Vault.count, equals: 0}, calls: [{write: Vault.add}, {read: Vault.paused, equals: true}]}
            """);
    assertThat(apply().exited(1).err())
        .containsMatch("pipeline.yaml:7:\\d+: Vault.paused\\(\\) at \\w+ is false, not true");
    assertThat(states()).containsExactly("vault done", "later skipped", "first unfinished");

    vault().grantRole(Bytes.utf8("PAUSER_ROLE").keccak256(), DEPLOYER).send();
    vault().pause().send();
    edit("equals: 0", "equals: 5");
    apply().succeeded();
    assertThat(states()).containsExactly("vault done", "later skipped", "first done");
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void namesAndTagsChooseStepsWithWhatTheyNeed() throws IOException {
    steps(
        VAULT
            + """
            - {id: a, tags: [x], ADD}
            - {id: b, tags: y, ADD}
            - {id: elsewhere, environments: [main], ADD}
            - {id: c, ADD}
            - {id: d, depends_on: [vault], ADD}
            """
                .replace("ADD", ADD));
    assertThat(apply("--tags", "z").exited(1).err()).contains("no tag 'z'");
    assertThat(apply("vautl").exited(1).err()).contains("did you mean 'vault'?");
    apply("--tags", "x").succeeded();
    assertThat(count()).isEqualTo(1);
    apply("--skip-tags", "y").succeeded();
    assertThat(states())
        .containsExactly(
            "vault done", "a done", "b pending", "elsewhere skipped", "c pending", "d done")
        .inOrder();
    apply("c").succeeded();
    assertThat(count()).isEqualTo(4);
  }

  @Test
  void aFailureStopsAllUnlessItIsAllowed() throws IOException {
    steps(
        VAULT
            + "- {id: a, "
            + REVERTS
            + "}\n- {id: b, depends_on: vault, "
            + ADD
            + "}\n- {id: c, depends_on: a, "
            + ADD
            + "}\n");
    apply().exited(1);
    assertThat(count()).isEqualTo(0);
    assertThat(operations("status").out()).contains("LimitExceeded");
    edit("id: a,", "id: a, allow_failure: true,");
    operations("apply", "--yes").succeeded();
    assertThat(states()).containsExactly("vault done", "a unfinished", "b done", "c done");
  }

  @ParameterizedTest
  @CsvSource({"'timeout_seconds: 1,', ''", "'', ', timeout_seconds: 1'"})
  void nothingPassesOverAnUnknownOutcome(String ofStep, String ofChain) throws IOException {
    steps(VAULT);
    apply().succeeded();
    steps(
        VAULT
            + "- {id: a, allow_failure: true, retries: 3, "
            + ofStep
            + ADD
            + "}\n- {id: b, depends_on: [], "
            + ADD
            + "}\n");
    environment("local", ALPHA + ofChain);
    chain.request("evm_setAutomine", false);
    apply().exited(1);
    assertThat(sent()).isEqualTo(2);

    mineAgain();
    apply().succeeded();
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void norDoesAChangesetThatSwallowsOne() throws IOException {
    steps(VAULT);
    apply().succeeded();
    steps(VAULT + "- {id: a, changeset: " + Changesets.SCRIPTED + "}\n- {id: b, " + ADD + "}\n");
    Changesets.script(
        (bundle, vault) ->
            assertThrows(OutcomeUnknownException.class, () -> bundle.execute(vault.add())));
    leaveOpen();
    assertThat(sent()).isEqualTo(2);
  }

  @Test
  void aStepThatHasTimedOutSendsNothingMore() throws IOException {
    steps(
        VAULT
            + "- {id: a, timeout_seconds: 1, allow_failure: true, changeset: "
            + Changesets.SCRIPTED
            + "}\n- {id: b, "
            + ADD
            + "}\n");
    Changesets.script(
        (bundle, vault) -> {
          assertThrows(InterruptedException.class, () -> Thread.sleep(60_000));
          bundle.execute(vault.add());
        });
    assertThat(apply().succeeded().out()).contains("did not finish within");
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aRetryRepeatsNoWriteThatHasFinished() throws IOException {
    steps(VAULT + "- {id: a, retries: 1, changeset: " + Changesets.SCRIPTED + "}\n");
    AtomicInteger attempts = new AtomicInteger();
    Changesets.script(
        (bundle, vault) -> {
          bundle.execute(vault.add());
          bundle.execute(
              vault.withdraw(BigInteger.valueOf(attempts.incrementAndGet() == 1 ? 1 : 0)));
        });
    apply().succeeded();
    assertThat(List.of((long) attempts.get(), count())).containsExactly(2L, 1L).inOrder();
  }

  @Test
  void independentStepsRunTogetherOnlyOnDifferentChains() throws IOException {
    beta();
    environment("local", ALPHA, BETA);
    steps("- {id: a, chains: all, for: [1, 2], changeset: " + Changesets.SCRIPTED + "}\n");
    CyclicBarrier both = new CyclicBarrier(2);
    Set<ChainSelector> busy = ConcurrentHashMap.newKeySet();
    Changesets.work =
        environment -> {
          ChainSelector own = environment.chains(Chain.class).get(0).selector();
          assertThat(busy.add(own)).isTrue();
          assertDoesNotThrow(() -> both.await(1, TimeUnit.MINUTES));
          busy.remove(own);
          return ChangesetOutput.empty();
        };
    apply("--parallel", "4").succeeded();
    assertThat(states())
        .containsExactly("a--1.31337 done", "a--1.1337 done", "a--2.31337 done", "a--2.1337 done");
  }

  @Test
  void togetherPutsWritesIntoOneBlock() throws Exception {
    steps(VAULT);
    apply().succeeded();
    steps(
        VAULT
            + "- {id: a, together: true, calls: [{write: Vault.add}, {write: Vault.add}, {write: Vault.add}, {read: Vault.count, equals: 3}]}\n");
    chain.request("evm_setAutomine", false);
    CompletableFuture<Run> running = CompletableFuture.supplyAsync(this::apply);
    OnAnvil.eventually(() -> sent() == 4);
    chain.request("evm_mine");
    running.join().succeeded();
  }

  @Test
  void theNextEnvironmentIsAppliedOnlyOnceTheOneBeforeIsDone() throws IOException {
    EvmChain beta = beta();
    environment("main", BETA);
    steps(VAULT + "- {id: a, environments: local, " + REVERTS + "}\n");
    assertThat(operations("apply", "--yes").exited(2).err())
        .contains("choose an environment with -e: local, main");
    assertThat(apply("-e", "local,main").exited(1).out()).contains("main was not started");
    assertThat(sent(beta)).isEqualTo(0);
    edit("args: [1]", "args: [0]");
    assertThat(
            json("apply", "--yes", "-e", "local,main")
                .at("/environments/1/applied/0/transactions/0/call")
                .asText())
        .isEqualTo("deploy Vault 1.0.0");
    assertThat(sent(beta)).isEqualTo(1);
  }
}
