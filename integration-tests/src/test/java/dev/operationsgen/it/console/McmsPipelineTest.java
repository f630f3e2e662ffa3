package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.proposals.Governance;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Pipeline;
import dev.operationsgen.runtime.deployment.Plan;
import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Writes that go to an MCMS multisig, with and without its timelock. */
class McmsPipelineTest extends OnChain {
  private static final String LIMIT = "{write: Vault.setLimit, args: ['${deployer}', %d]}";
  private static final String OWNED = VAULT.replace("${deployer}", "${multisig}");

  private Governance governance;

  @BeforeEach
  void deployGovernance() throws IOException {
    governance = Governance.deploy(local.chain(LocalChain.signer(3)));
    variables.put("FIRST", "0x4bbbf85ce3377467afe5d46f804f221813b2bb87f24d81f60f1fcdbf7cbf4356");
    variables.put("SECOND", "0xdbda1821b80551c9d65939329250298aa3472ba22feea921c0cf5d620ea67b97");
    environment("local", ALPHA + ", multisig: {mcms: " + governance.multisig() + "}");
  }

  private void useTimelock() throws IOException {
    environment(
        "local",
        ALPHA
            + ", multisig: {mcms: "
            + governance.multisig()
            + ", timelock: "
            + governance.timelock()
            + "}");
    DataStore.empty()
        .with(
            AddressRef.of(
                chain.selector(),
                governance.callProxy().toString(),
                new TypeAndVersion("CallProxy", "1.0.0")))
        .save(folder.resolve("environments/local/datastore"));
  }

  private String fileOf(String step) throws IOException {
    return Project.files(folder.resolve("environments/local/proposals")).stream()
        .filter(file -> file.getFileName().toString().startsWith(step + "_"))
        .findFirst()
        .orElseThrow()
        .toString();
  }

  private Run signAndExecute(String step) throws IOException {
    return signAndExecuteFile(fileOf(step));
  }

  private Run signAndExecuteFile(String file) {
    operations("proposal", "sign", file, "--key-env", "FIRST").succeeded();
    operations("proposal", "sign", file, "--key-env", "SECOND").succeeded();
    return operations("proposal", "execute", file).succeeded();
  }

  private String proposalState() throws IOException {
    return json("status").at("/proposals/0/state").asText();
  }

  @Test
  void aStepWaitsForItsTimelockAndThePlanSeesBeyondIt() throws IOException {
    useTimelock();
    steps(
        OWNED
            + "- {id: limit, calls: ["
            + LIMIT.formatted(5)
            + ", {read: Vault.limitOf, args: ['${deployer}'], equals: 5}]}\n"
            + "- {id: take, calls: [{write: Vault.withdraw, args: [5]}]}\n");
    assertThat(operations("apply", "--yes").succeeded().out())
        .containsMatch(
            "(?s)multisig Vault.setLimit.*Once the multisig has executed.*send Vault.withdraw.*operations proposal sign");
    assertThat(states()).containsExactly("vault done", "limit waiting", "take pending");
    assertThat(operations("proposal", "describe", fileOf("limit")).succeeded().out())
        .contains("`Vault.setLimit`");
    operations("proposal", "rehearse", fileOf("limit")).succeeded();
    assertThat(operations("proposal", "execute", fileOf("limit")).exited(1).err())
        .contains("has no signature yet");

    assertThat(signAndExecute("limit").out()).contains("scheduled, and ready from");
    assertThat(proposalState()).isEqualTo("scheduled");
    assertThat(operations("apply").succeeded().out()).contains("send Vault.withdraw");
    assertThat(states()).contains("take pending");

    local.advanceTime(Governance.DELAY);
    for (int i = 0; i < 2; i++) {
      assertThat(operations("proposal", "execute", fileOf("limit")).succeeded().out())
          .contains("on alpha: executed");
    }
    assertThat(sent()).isEqualTo(4);
    apply().succeeded();
    // The read has been confirmed, so the withdrawal does not make it fail.
    assertThat(states()).containsExactly("vault done", "limit done", "take done");
  }

  @Test
  void proposalsQueueAndTheChainShowsWhichWereExecutedByAnyone() throws IOException {
    steps(OWNED + "- {id: a, for: [1, 2], calls: [" + LIMIT.replace("%d", "'${item}'") + "]}\n");
    apply().succeeded();
    for (String step : List.of("a--1", "a--2")) {
      assertThat(states()).contains(step + " waiting");
      Governance.signed(McmsProposal.load(Path.of(fileOf(step))))
          .execute(Bundle.inMemory(), governance.chain());
    }
    assertThat(states()).containsExactly("vault done", "a--1 done", "a--2 done");
    assertThat(vault().limitOf(DEPLOYER).call()).isEqualTo(BigInteger.TWO);
  }

  @Test
  void aProposalWhoseNumberAnotherHasUsedIsNotDoneAndItsAdviceLeadsOn() throws IOException {
    String rest = "- {id: b, calls: [{write: Vault.add}]}\n";
    steps(OWNED + "- {id: a, calls: [" + LIMIT.formatted(5) + "]}\n" + rest);
    apply().succeeded();
    Governance.signed(
            governance
                .direct()
                .batch(governance.batch(vault().setLimit(ALICE, BigInteger.ONE)))
                .build(Bundle.inMemory()))
        .execute(Bundle.inMemory(), governance.chain());
    assertThat(proposalState()).isEqualTo("superseded");
    assertThat(operations("apply").succeeded().out()).contains("operations proposal renew");
    assertThat(count()).isEqualTo(0);

    signAndExecuteFile(json("proposal", "renew", fileOf("a")).get("file").asText());
    assertThat(apply().succeeded().out()).contains("every step is done");
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void cancelledAndExpiredProposalsAreToldApart() throws IOException {
    useTimelock();
    steps(OWNED + "- {id: a, calls: [" + LIMIT.formatted(5) + "]}\n");
    apply().succeeded();
    String snapshot = chain.request("evm_snapshot").asText();
    local.advanceTime(Duration.ofDays(4));
    assertThat(proposalState()).isEqualTo("expired");
    chain.request("evm_revert", snapshot);

    signAndExecute("a");
    Governance.signed(
            governance
                .through(TimelockProposal.cancel(TimelockProposal.load(Path.of(fileOf("a")))))
                .build(Bundle.inMemory()))
        .execute(Bundle.inMemory(), governance.chain());
    assertThat(proposalState()).isEqualTo("cancelled");
    assertThat(states()).contains("a waiting");
  }

  @Test
  void aReadAfterAPreparedWriteIsCheckedOnceThatHasRun() throws IOException {
    steps(
        OWNED
            + "- {id: a, calls: ["
            + LIMIT.formatted(5)
            + ", {read: Vault.limitOf, args: ['${deployer}'], equals: 6}]}\n- {id: b, calls: [{write: Vault.add}]}\n");
    assertThat(operations("plan").exited(1).out()).contains("is 5, not 6");
    apply().succeeded();
    signAndExecute("a");
    assertThat(states()).contains("a unfinished");
    apply().exited(1);
    assertThat(count()).isEqualTo(0);
    edit("equals: 6", "equals: 5");
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aProposalThatWouldRevertFailsThePlanAndOneWithoutAMultisigSaysWhatToAdd()
      throws IOException {
    steps(
        VAULT.replace("${deployer}", ALICE.toString())
            + "- {id: a, calls: ["
            + LIMIT.formatted(5)
            + "]}\n");
    assertThat(operations("plan").exited(1).out())
        .containsMatch("(?s)step a would fail.*Vault.setLimit.* reverted: \\w+\\(");
    environment("local", ALPHA);
    assertThat(apply().exited(1).err()).contains("give it 'multisig: {safe: ...}'");
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    apply().succeeded();
    assertThat(states()).contains("a waiting");
    Vault.at(local.chain(LocalChain.signer(1)), vault().address())
        .setLimit(DEPLOYER, BigInteger.valueOf(5))
        .send();
    assertThat(states()).contains("a done");
  }

  @Test
  void aChainThatDoesNotAnswerLeavesAStepWaitingAndTheNextEnvironmentUnstarted()
      throws IOException {
    EvmChain beta = beta();
    environment("main", BETA);
    steps(
        "- {id: v, calls: [{deploy: Vault, args: ["
            + governance.multisig()
            + "]}]}\n- {id: a, environments: local, calls: ["
            + LIMIT.formatted(5)
            + "]}\n");
    assertThat(apply("-e", "local,main").succeeded().out()).contains("main was not started");
    assertThat(sent(beta)).isEqualTo(0);
    variables.remove("ALPHA");
    assertThat(operations("status", "-e", "local").succeeded().out())
        .containsMatch("(?s)waiting +a .*could not be asked");
  }

  @Test
  void theLibraryDoesAllOfIt() throws IOException {
    steps(
        OWNED
            + "- {id: a, calls: ["
            + LIMIT.replace("%d", "'${N}'")
            + "]}\n- {id: b, calls: [{write: Vault.withdraw, args: [7]}]}\n");
    environment(
        "local",
        ALPHA.replace(", key: {env: KEY}", "")
            + ", multisig: {mcms: "
            + governance.multisig()
            + "}");
    List<String> lines = new CopyOnWriteArrayList<>();
    Pipeline.Builder builder =
        Pipeline.builder(folder, "local")
            .environmentVariables(variables)
            .signer(LocalChain.signer(0))
            .progress(lines::add);
    assertThat(assertThrows(InvalidFileException.class, builder::load))
        .hasMessageThat()
        .containsMatch("pipeline.yaml:6:\\d+: .*N is not set");
    try (Pipeline tooLow = builder.var("N", "6").load();
        Pipeline pipeline = builder.var("N", "7").load()) {
      Plan failing = tooLow.plan();
      assertThat(assertThrows(OperationException.class, () -> tooLow.apply(failing)))
          .hasMessageThat()
          .contains("LimitExceeded");
      Plan plan = pipeline.plan();
      assertThrows(IllegalArgumentException.class, () -> tooLow.apply(plan));
      assertThat(plan.toMarkdown()).contains("**multisig** `Vault.setLimit`");

      Path file = pipeline.apply(plan).waitingProposals().get(0);
      Governance.signed(McmsProposal.load(file)).save(file);
      pipeline.execute(file);
      assertThat(pipeline.applyWithoutPlan().steps())
          .containsExactly("vault", StepStatus.DONE, "a", StepStatus.DONE, "b", StepStatus.DONE);
      assertThat(pipeline.plan().hasWork()).isFalse();
      assertThat(Changesets.vault(pipeline.environment()).address()).isEqualTo(vault().address());
    }
    assertThat(lines).contains("a: waiting for the multisig");
  }

  @Test
  void aTestRuntimeRunsThePipelineUpToEachProposalAndChecksItsReads() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    steps(
        OWNED
            + "- {id: a, calls: ["
            + LIMIT.formatted(5)
            + ", {read: Vault.limitOf, args: ['${deployer}'], equals: 6}]}\n"
            + "- {id: b, chains: alpha, calls: [{write: Vault.withdraw, args: [5]}]}\n");
    Task pipeline = Task.pipeline(folder.resolve("pipeline.yaml"), "local");
    try (TestRuntime runtime = TestRuntime.builder().start()) {
      assertThat(runtime.exec(pipeline, pipeline).outputs().keySet()).containsExactly("vault", "a");
      runtime.exec(Task.signAndExecute());
      assertThat(assertThrows(OperationException.class, () -> runtime.exec(pipeline)))
          .hasMessageThat()
          .contains("is 5, not 6");
      edit("equals: 6", "equals: 5");
      assertThat(runtime.exec(pipeline, pipeline).outputs().keySet())
          .containsExactly("vault", "a", "b.90000001");
    }
    assertThat(sent()).isEqualTo(0);
  }

  @Test
  void anExpiredProposalIsNotDoneByAnEqualOneUnderItsNumber() throws IOException {
    String step = "- {id: %s, depends_on: vault, calls: [" + LIMIT.formatted(5) + "]}\n";
    steps(OWNED + step.formatted("jan"));
    apply().succeeded();
    local.advanceTime(Duration.ofDays(4));
    steps(OWNED + step.formatted("jan") + step.formatted("feb") + step.formatted("mar"));
    apply().succeeded();
    signAndExecute("feb");
    signAndExecute("mar");
    assertThat(states()).containsExactly("vault done", "jan waiting", "feb done", "mar done");
  }

  @Test
  void nothingQueuesBehindAWithdrawnProposalAndOneThatDidRunsOnceThatIsReplaced()
      throws IOException {
    steps(
        OWNED
            + "- {id: wrong, calls: ["
            + LIMIT.formatted(999)
            + "]}\n- {id: behind, depends_on: vault, calls: ["
            + LIMIT.formatted(2)
            + "]}\n");
    apply().succeeded();
    edit("id: wrong", "id: right");
    edit("999", "1");
    assertThat(operations("status").out())
        .contains(
            "Renew the proposal that came before the proposal of behind, or replace its step");
    apply().succeeded();

    operations("proposal", "sign", fileOf("behind"), "--key-env", "FIRST").succeeded();
    assertThat(operations("proposal", "execute", fileOf("behind")).exited(1).err())
        .contains("execute that one first");
    signAndExecute("right");
    signAndExecute("behind");
    assertThat(states()).containsExactly("vault done", "right done", "behind done");
    assertThat(vault().limitOf(DEPLOYER).call()).isEqualTo(BigInteger.TWO);
  }

  @Test
  void statusShowsWhoHasSignedAndWhatIsMissing() throws IOException {
    steps(OWNED + "- {id: a, calls: [" + LIMIT.formatted(5) + "]}\n");
    apply().succeeded();
    operations("proposal", "sign", fileOf("a")).succeeded();
    operations("proposal", "sign", fileOf("a"), "--key-env", "FIRST").succeeded();

    assertThat(operations("status").out().replaceAll("\\s+", " "))
        .contains(
            "signed by %s signed by %s, who is not a signer and does not count missing: 1 more of %s"
                .formatted(Governance.FIRST.address(), DEPLOYER, Governance.SECOND.address()));
    signAndExecute("a");
    assertThat(states()).contains("a done");
  }

  @Test
  void anExpiredProposalIsRenewedAgainAndAgainOnlyWhereItHasNotRun() throws IOException {
    Governance onBeta = Governance.deploy(beta());
    environment(
        "local",
        ALPHA + ", multisig: {mcms: " + governance.multisig() + "}",
        BETA + ", multisig: {mcms: " + onBeta.multisig() + "}");
    steps(
        "- {id: vault, chains: all, calls: [{deploy: Vault, args: ['${multisig}']}]}\n- {id: a, changeset: "
            + Changesets.SCRIPTED
            + "}\n");
    Changesets.work =
        environment -> {
          McmsBuilder<McmsProposal> builder = McmsProposal.builder();
          for (EvmChain each : environment.chains(EvmChain.class)) {
            environment
                .bundle()
                .execute(
                    Vault.at(each, environment.dataStore().get(each, Vault.TYPE_AND_VERSION))
                        .add()
                        .forMultisig());
            builder.chain(each, each.multisig().orElseThrow());
          }
          return ChangesetOutput.empty()
              .with(builder.writes(environment.bundle().prepared()).build(environment.bundle()));
        };
    apply().succeeded();
    String original = fileOf("a");
    assertThat(operations("proposal", "renew", original).exited(1).err())
        .contains("needs no renewal");
    Governance.signed(McmsProposal.load(Path.of(original))).execute(Bundle.inMemory(), beta());

    String renewal = original;
    for (int i = 1; i <= 3; i++) {
      local.advanceTime(Duration.ofDays(4));
      renewal = json("proposal", "renew", i == 2 ? original : renewal).get("file").asText();
      assertThat(renewal).endsWith("_0_renewal_" + i + ".json");
    }
    Files.delete(folder.resolve(renewal));
    try (StoredEnvironment stored =
        StoredEnvironment.load(folder.resolve("environments/local"), variables)) {
      assertThat(stored.renew(Path.of(original)).toString()).endsWith(renewal);
    }
    assertThat(McmsProposal.load(folder.resolve(renewal)).chains())
        .containsExactly(chain.selector());
    signAndExecuteFile(renewal);

    assertThat(apply().succeeded().out()).contains("every step is done");
    assertThat(count()).isEqualTo(1);
  }
}
