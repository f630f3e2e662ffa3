package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.EvmChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What becomes of an edit to a step that has run. */
class EditedStepsTest extends OnChain {
  private static final String ADD = "calls: [{write: Vault.add}]";

  @Test
  void aFinishedStepWithOtherValuesStopsAllUntilTheyAreBack() throws IOException {
    steps(VAULT + "- {id: a, calls: [{write: Vault.setLimit, args: ['${deployer}', 1000]}]}\n");
    apply().succeeded();
    steps(
        VAULT
            + "- {id: a, description: x, calls: [{write: Vault.setLimit, version: 1.0.0, args: {limit: 1e3, who: '${deployer}'}}, {read: Vault.count, equals: 9}]}\n"
            + "- {id: b, "
            + ADD
            + "}\n");
    assertThat(states()).containsExactly("vault done", "a done", "b pending");

    edit("1e3", "2e3");
    assertThat(states()).contains("a changed");
    assertThat(apply().exited(1).err()).contains("calls[0].args[1] was 1000 and is 2000");
    assertThat(sent()).isEqualTo(2);
    edit("2e3", "1e3");
    apply().succeeded();
    assertThat(sent()).isEqualTo(3);
  }

  @Test
  void aChangesetThatAProgramHasAppliedIsDone() throws IOException {
    steps(VAULT);
    apply().succeeded();
    try (StoredEnvironment stored =
        StoredEnvironment.load(folder.resolve("environments/local"), variables)) {
      stored.apply(
          "a",
          new Changesets.Typed(),
          new Changesets.Typed.Config(
              chain.selector(),
              List.of(new Vault.SetLimitArgs(DEPLOYER, BigInteger.TEN)),
              Optional.empty(),
              Optional.empty()));
    }
    for (String who : List.of(DEPLOYER.toString(), "'${deployer}'")) {
      steps(
          VAULT
              + "- {id: a, changeset: "
              + Changesets.TYPED
              + ", config: {chain: alpha, limits: [{who: "
              + who
              + ", limit: 10}]}}\n");
      assertThat(states()).containsExactly("vault done", "a done");
      edit("limit: 10", "limit: 11");
      assertThat(states()).contains("a changed");
    }
  }

  @Test
  void aStepThatGainsOrLosesChainsKeepsItsJournalAndANewChainAloneGetsTransactions()
      throws IOException {
    steps(VAULT + "- {id: a, chains: all, " + ADD + "}\n");
    apply().succeeded();
    edit("chains: all, ", "");
    assertThat(states()).containsExactly("vault done", "a.31337 done");

    EvmChain beta = beta();
    environment("local", BETA, ALPHA.replace("alpha", "renamed"));
    edit("id: a,", "id: a, chains: all,");
    edit("id: vault", "id: vault\n  chains: all");
    assertThat(states())
        .containsExactly("vault.1337 pending", "vault done", "a.1337 pending", "a.31337 done");
    apply().succeeded();
    assertThat(List.of(sent(), sent(beta))).containsExactly(2L, 2L);
  }

  @Test
  void aFinishedStepCannotBeSplitByChainOrValueAndARenamedOneGetsAWarning() throws IOException {
    beta();
    environment("local", ALPHA, BETA);
    Changesets.work =
        environment -> {
          environment
              .chains(EvmChain.class)
              .forEach(each -> environment.deployIfAbsent(Vault.deploy(each, DEPLOYER)));
          return ChangesetOutput.empty();
        };
    String original =
        "- {id: both, changeset: "
            + Changesets.SCRIPTED
            + "}\n- {id: a, chains: alpha, "
            + ADD
            + "}\n";
    steps(original);
    apply().succeeded();
    for (List<String> change :
        List.of(
            List.of("id: both,", "id: both, chains: all,"),
            List.of("id: a,", "id: a, for: [x],"))) {
      steps(original.replace(change.get(0), change.get(1)));
      assertThat(apply().exited(1).err()).contains("would repeat its writes");
    }
    steps(original.replace("id: a,", "id: b,"));
    assertThat(operations("status").out()).contains("b.31337 does what a.31337 has done");
    assertThat(sent()).isEqualTo(2);
  }

  @Test
  void valuesOfForAreKnownByWhatTheyAreAndNotByWhereTheyStand() throws IOException {
    String step =
        "- {id: a, for: %s, calls: [{write: Vault.add, args: {small: '${item.n:-1}', twice: false}}]}\n";
    steps(VAULT + step.formatted("[" + ALICE + ", 1e3, Eve, {n: 10, m: x}]"));
    apply().succeeded();
    steps(
        VAULT
            + step.formatted(
                "[eve, {m: x, n: 1e1}, 1_000, Eve, "
                    + ALICE.toString().toLowerCase(Locale.ROOT)
                    + "]"));
    assertThat(states().stream().filter(state -> !state.endsWith(" done")).toList())
        .containsExactly("a--eve pending");
    assertThat(operations("status").out()).contains("for {\"m\":\"x\",\"n\":\"1e1\"}");
    apply().succeeded();
    assertThat(count()).isEqualTo(14);
  }

  @Test
  void aReadThatHasHeldIsNotAskedAgainAfterTheStepsOwnWrites() throws IOException {
    steps(
        VAULT
            + "- {id: a, calls: [{read: Vault.count, equals: 0}, {write: Vault.add}, {write: Vault.withdraw, args: [1]}]}\n");
    apply().exited(1);
    edit("args: [1]", "args: [0]");
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void anEditOfASentWriteIsRefusedUntilItHasTheLeaveThatTheMessageNames() throws IOException {
    steps(
        VAULT
            + "- {id: a, allow_failure: true, calls: [{write: Vault.setLimit, args: ['${deployer}', 1]}, {write: Vault.withdraw, args: [2]}]}\n");
    apply().succeeded();
    edit("'${deployer}', 1", "'${deployer}', 2");
    assertThat(operations("apply", "--yes").exited(1).out()).contains("--allow-divergence a");
    operations("apply", "--yes", "--allow-divergence", "a").succeeded();
    assertThat(sent()).isEqualTo(4);
  }

  @Test
  void aReadIsAskedAgainWhileNothingBehindItWasSent() throws IOException {
    steps(
        VAULT
            + "- {id: a, calls: [{read: Vault.count, equals: 0}, {write: Vault.withdraw, args: [1]}]}\n");
    apply().exited(1);
    vault().add().send();
    edit("args: [1]", "args: [0]");
    assertThat(apply().exited(1).err()).contains("is 1, not 0");
  }

  @Test
  void aSentWriteCannotMoveToAnotherStepAndIsDroppedOnlyWithLeave() throws IOException {
    steps(
        VAULT
            + "- {id: a, calls: [{write: Vault.add}, {write: Vault.add}, {write: Vault.withdraw, args: [1]}]}\n");
    apply().exited(1);
    steps(VAULT + "- {id: a, allow_failure: true, " + ADD + "}\n- {id: b, " + ADD + "}\n");
    assertThat(apply().exited(1).err())
        .containsMatch("(?s)has sent a write that it no longer has.*--allow-divergence a");
    steps(VAULT + "- {id: a, " + ADD + "}\n");
    apply("--allow-divergence", "a").succeeded();
    assertThat(count()).isEqualTo(2);
  }
}
