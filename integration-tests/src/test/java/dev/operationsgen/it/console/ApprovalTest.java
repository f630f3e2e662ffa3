package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An apply sends what was shown and approved, and nothing else. */
class ApprovalTest extends OnChain {
  @BeforeEach
  void deployVault() throws IOException {
    steps(VAULT);
    apply().succeeded();
    steps(
        VAULT
            + "- {id: a, allow_failure: true, retries: 1, changeset: "
            + Changesets.SCRIPTED
            + "}\n- {id: b, calls: [{write: Vault.add}]}\n");
  }

  private Run applyChanging(BiConsumer<Bundle, Vault> planned, BiConsumer<Bundle, Vault> real) {
    Changesets.script(planned);
    answers(
        "y",
        () -> {
          Changesets.script(real);
          return null;
        });
    variables.put("TERM", "dumb");
    return operations("apply");
  }

  @ParameterizedTest
  @ValueSource(strings = {"target", "function", "value", "one more"})
  void aWriteThatDiffersIsNotSignedAndNoCatchPassesIt(String difference) throws IOException {
    Vault other = Vault.deploy(local.chain(LocalChain.signer(1)), ALICE).send();
    Run run =
        applyChanging(
            (bundle, vault) -> bundle.execute(vault.deposit()),
            (bundle, vault) -> {
              try {
                switch (difference) {
                  case "target" ->
                      bundle.execute(Vault.at(Changesets.chain, other.address()).deposit());
                  case "function" -> bundle.execute(vault.add());
                  case "value" -> bundle.execute(vault.deposit().withValue(BigInteger.ONE));
                  default -> bundle.executeAll(List.of(vault.deposit(), vault.deposit()));
                }
              } catch (RuntimeException e) {
                assertThat(e).hasMessageThat().contains("differs from the approved plan");
              }
            });
    assertThat(run.exited(1).err()).containsMatch("(?s)a write differs.*planned: .*now: +Vault");
    assertThat(sent()).isEqualTo(1);
    assertThat(Files.readString(folder.resolve("environments/local/journals/a.journal")))
        .doesNotContain("\"signed\"");

    assertThat(states()).containsExactly("vault done", "a pending", "b pending");
    operations("apply", "--yes").succeeded();
    assertThat(sent()).isEqualTo(difference.equals("one more") ? 4 : 3);
  }

  @Test
  void aWriteThatWasShownAsSentIsNotPreparedEither() throws IOException {
    steps(VAULT + "- {id: a, calls: [{write: Vault.setLimit, args: ['${deployer}', 1]}]}\n");
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    answers("y", () -> vault().transferOwnership(ALICE).send());
    assertThat(operations("apply").exited(1).err()).contains("multisig");
    assertThat(Files.exists(folder.resolve("environments/local/proposals"))).isFalse();
  }

  @Test
  void aProposalWithOtherCallsIsNotSavedUntilAPlanHasShownIt() throws IOException {
    Function<Function<Vault, WriteCall<?>>, Function<Environment, ChangesetOutput>> proposing =
        call ->
            environment -> {
              Transaction made = call.apply(Changesets.vault(environment)).prepare();
              PreparedWrite write =
                  new PreparedWrite(
                      chain.selector(),
                      "x",
                      Vault.TYPE_AND_VERSION,
                      made.to().toString(),
                      made.data().toHex(),
                      made.value());
              return ChangesetOutput.empty()
                  .with(
                      SafeBatch.of(
                          environment.bundle(), Changesets.chain, ALICE, "", List.of(write)));
            };
    Changesets.work = proposing.apply(Vault::deposit);
    answers("y", () -> Changesets.work = proposing.apply(Vault::add));
    operations("apply").exited(1);
    assertThat(Files.exists(folder.resolve("environments/local/proposals"))).isFalse();

    assertThat(operations("apply", "--yes").succeeded().out()).contains("multisig Vault.add");
    assertThat(states()).contains("a waiting");
  }

  @Test
  void otherArgumentsAreSentWithAWarning() {
    Run run =
        applyChanging(
            (bundle, vault) -> bundle.execute(vault.setLimit(ALICE, BigInteger.ONE)),
            (bundle, vault) -> bundle.execute(vault.setLimit(ALICE, BigInteger.TWO)));
    assertThat(run.succeeded().out()).contains("the arguments differ from the plan's");
    assertThat(vault().limitOf(ALICE).call()).isEqualTo(BigInteger.TWO);
  }

  @Test
  void aWriteThatIsTriedAgainIsStillTheApprovedOne() {
    proxy.on(SEND, 1, call -> call.error(-32000, "insufficient funds for gas * price + value"));
    Changesets.script((bundle, vault) -> bundle.execute(vault.add()));
    operations("apply", "--yes").succeeded();
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void nothingIsSentWithoutAYes() {
    assertThat(operations("apply").exited(2).err()).contains("needs --yes");
    assertThat(operations("apply", "--no-plan").exited(2).err()).contains("needs --yes");
    answers("", () -> null);
    operations("apply").exited(1);
    assertThat(sent()).isEqualTo(1);
  }

  @Test
  void whatAnotherHasAppliedWhileTheQuestionStoodIsNotRepeated() {
    answers("y", () -> apply().succeeded());
    operations("apply").succeeded();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aTerminalGetsLiveLinesThatFitAndAPipeGetsPlainOnes() throws IOException {
    environment("local", ALPHA + ", confirmations: 3, explorer: 'https://scan.example'");
    proxy.on(
        "eth_getTransactionReceipt",
        call -> {
          chain.request("evm_mine");
          return call.forward();
        });
    Changesets.script((bundle, vault) -> bundle.execute(vault.add()));
    Run piped = apply("a").succeeded();
    assertThat(piped.out())
        .containsMatch(
            "(?s)a: Vault.add on alpha has 1 of 3 confirmations: (0x\\w{64})\n.*is in block \\d+: https://scan.example/tx/0x");
    assertThat(piped.out() + piped.err()).doesNotContain("\033");

    answers("y", () -> null);
    Run live = apply().succeeded();
    assertThat(live.err()).containsMatch("1/3 confirmations on alpha, b: Vault.add.*\n.*0x\\w{64}");
    assertThat(live.err()).endsWith("\033[J");
    assertThat(
            live.out()
                .replaceAll("\033\\[\\d+m", "")
                .lines()
                .filter(line -> line.length() > 80 && line.strip().contains(" "))
                .toList())
        .isEmpty();
  }
}
