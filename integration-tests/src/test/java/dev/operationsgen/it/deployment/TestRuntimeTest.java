package dev.operationsgen.it.deployment;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.proposals.Governance;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.RehearsalException;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestRuntimeExtension;
import dev.operationsgen.runtime.testing.TestState;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TestRuntimeTest {
  private static final Address ME = LocalChain.signer(0).address();

  @RegisterExtension
  static final TestRuntimeExtension TWO_CHAINS =
      new TestRuntimeExtension(TestRuntime.builder().chains(2));

  private static final Changeset<String> DEPLOY =
      (environment, qualifier) -> {
        environment
            .chains(EvmChain.class)
            .forEach(
                chain ->
                    environment.deployIfAbsent(Vault.deploy(chain, ME).withQualifier(qualifier)));
        return ChangesetOutput.empty();
      };

  private static Vault vault(Environment environment, int chain) {
    EvmChain on = environment.chains(EvmChain.class).get(chain);
    return Vault.at(on, environment.dataStore().get(on, Vault.TYPE_AND_VERSION));
  }

  private static Task add(String id) {
    return Task.changeset(
        id,
        (environment, none) -> {
          environment.bundle().execute(vault(environment, 0).add());
          return ChangesetOutput.empty();
        },
        "");
  }

  private static long count(TestRuntime runtime) {
    return vault(runtime.environment(), 0).count().call().longValueExact();
  }

  @Test
  void eachTaskSeesAllEarlierResultsOnAFreshBundle(TestRuntime runtime) {
    Task book =
        Task.of(
            "book",
            environment ->
                ChangesetOutput.empty()
                    .with(
                        AddressBook.empty()
                            .with(environment.dataStore().addresses().list().get(0))));
    TestState state =
        runtime.exec(
            Task.changeset("deploy", DEPLOY, ""),
            Task.changeset("again", DEPLOY, ""),
            add("one"),
            add("two"),
            book);

    assertThat(state.outputs().keySet())
        .containsExactly("deploy", "again", "one", "two", "book")
        .inOrder();
    assertThat(state.output("deploy").dataStore()).isEqualTo(state.dataStore());
    assertThat(state.dataStore().addresses().list()).hasSize(2);
    assertThat(state.output("again").reports()).isEmpty();
    assertThat(state.addressBook().addresses().list()).hasSize(1);
    assertThat(count(runtime)).isEqualTo(2);
    assertThat(assertThrows(IllegalArgumentException.class, () -> runtime.exec(add("one"))))
        .hasMessageThat()
        .contains("give this one another id");
    runtime.exec(add("three"));
    assertThat(count(runtime)).isEqualTo(3);
  }

  @Test
  void aFailingTaskStopsTheRestAndLeavesNoTraceOnAnyChain(TestRuntime runtime) {
    TestState before = runtime.exec(Task.changeset("deploy", DEPLOY, ""));
    EvmChain first = runtime.environment().chains(EvmChain.class).get(0);
    Instant time = first.blockTime();
    Task failing =
        Task.of(
            "failing",
            environment -> {
              environment.apply("more", DEPLOY, "more");
              runtime.chains().forEach(local -> local.advanceTime(Duration.ofDays(1)));
              first.request("evm_setAutomine", false);
              environment
                  .bundle()
                  .execute(
                      vault(environment, 0)
                          .add()
                          .withOptions(SendOptions.defaults().withTimeout(Duration.ofMillis(50))));
              return ChangesetOutput.empty();
            });

    assertThrows(
        OutcomeUnknownException.class, () -> runtime.exec(add("kept"), failing, add("never")));
    assertThat(runtime.state().outputs().keySet()).containsExactly("deploy", "kept");
    assertThat(runtime.state().dataStore()).isEqualTo(before.dataStore());
    assertThat(
            runtime.environment().chains(EvmChain.class).stream()
                .map(chain -> OnAnvil.nonce(chain, ME))
                .toList())
        .containsExactly(2L, 1L)
        .inOrder();

    runtime.exec(
        Task.changeset(
            "elsewhere",
            (environment, none) ->
                ChangesetOutput.empty()
                    .with(
                        environment
                            .bundle()
                            .execute(Token.deploy(first, "T", BigInteger.ONE))
                            .output()),
            ""),
        add("failing"));
    assertThat(count(runtime)).isEqualTo(2);
    assertThat(first.blockTime()).isLessThan(time.plus(Duration.ofHours(1)));
  }

  @Test
  void aFailedAssertionACheckedExceptionAndAConflictRollBackToo(TestRuntime runtime) {
    runtime.exec(Task.changeset("deploy", DEPLOY, ""));
    Map<Class<? extends Throwable>, Task.Work> endings =
        Map.of(
            AssertionError.class,
                environment -> {
                  throw new AssertionError();
                },
            OperationException.class,
                environment -> {
                  throw new IOException();
                },
            IllegalStateException.class, environment -> runtime.exec().output("deploy"),
            IllegalArgumentException.class,
                environment ->
                    ChangesetOutput.empty()
                        .with(
                            environment
                                .bundle()
                                .execute(Vault.deploy(runtime.chains().get(0).chain(), ME))
                                .output()));
    endings.forEach(
        (type, ending) ->
            assertThrows(
                type,
                () ->
                    runtime.exec(
                        Task.of(
                            "task",
                            environment -> {
                              vault(environment, 0).add().send();
                              return ending.run(environment);
                            }))));
    assertThat(count(runtime)).isEqualTo(0);
  }

  @Test
  void concurrentCallsRunOneTaskAtATimeAndLoseNothing(TestRuntime runtime) {
    runtime.exec(Task.changeset("deploy", DEPLOY, ""));
    AtomicInteger running = new AtomicInteger();
    IntFunction<Task> counting =
        i ->
            Task.of(
                "task " + i,
                environment -> {
                  assertThat(running.incrementAndGet()).isEqualTo(1);
                  vault(environment, 0).add().send();
                  running.decrementAndGet();
                  if (i % 4 == 0) {
                    throw new IOException();
                  }
                  return ChangesetOutput.empty()
                      .with(
                          DataStore.empty()
                              .withEnvironmentMetadata(
                                  environment
                                          .dataStore()
                                          .environmentMetadata(Integer.class)
                                          .orElse(0)
                                      + 1));
                });
    List<Boolean> succeeded =
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                            () -> runtime.exec(counting.apply(i)), task -> new Thread(task).start())
                        .handle((state, failure) -> failure == null))
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .toList();

    assertThat(succeeded)
        .containsExactly(false, true, true, true, false, true, true, true)
        .inOrder();
    assertThat(runtime.state().dataStore().environmentMetadata(Integer.class)).hasValue(6);
    assertThat(count(runtime)).isEqualTo(6);
  }

  @Test
  void proposalsAreSignedAndExecutedOnceThroughTheCallProxy(TestRuntime runtime)
      throws IOException {
    EvmChain chain = runtime.environment().chains(EvmChain.class).get(0);
    Governance governance = Governance.deploy(chain);
    Task propose =
        Task.of(
            "propose",
            environment ->
                ChangesetOutput.empty()
                    .with(
                        AddressRef.of(
                            chain.selector(),
                            governance.callProxy().toString(),
                            new TypeAndVersion("CallProxy", "1.0.0")))
                    .with(
                        governance
                            .through(TimelockProposal.schedule(Duration.ofDays(30)))
                            .batch(governance.batch(vault(environment, 0).add()))
                            .build(environment.bundle())));
    runtime.exec(Task.changeset("deploy", DEPLOY, ""), propose);

    assertThrows(
        OperationException.class, () -> runtime.exec(Task.signAndExecute(Governance.FIRST)));
    assertThat(runtime.state().pendingProposals()).hasSize(1);
    runtime.exec(
        Task.signAndExecute("propose", Governance.FIRST, Governance.SECOND),
        Task.signAndExecute(Governance.FIRST));
    assertThat(runtime.state().pendingProposals()).isEmpty();
    assertThat(count(runtime)).isEqualTo(1);
  }

  @Test
  void aQueuedProposalDoesNotExpireWhileTheOneBeforeItWaits(TestRuntime runtime)
      throws IOException {
    Governance governance = Governance.deploy(runtime.chains().get(0).chain());
    runtime.exec(
        Task.changeset("deploy", DEPLOY, ""),
        Task.of(
            "propose",
            environment -> {
              Supplier<McmsBuilder<TimelockProposal>> slow =
                  () ->
                      governance
                          .through(TimelockProposal.schedule(Duration.ofDays(4)))
                          .batch(governance.batch(vault(environment, 0).add()));
              TimelockProposal first = slow.get().build(environment.bundle());
              return ChangesetOutput.empty()
                  .with(first)
                  .with(slow.get().after(first).build(environment.bundle()))
                  .with(
                      AddressRef.of(
                          governance.chain().selector(),
                          governance.callProxy().toString(),
                          new TypeAndVersion("CallProxy", "1.0.0")));
            }),
        Task.signAndExecute(Governance.FIRST, Governance.SECOND));
    assertThat(count(runtime)).isEqualTo(2);
  }

  @Test
  void anAddressWithoutCodeStandsInForASafeAndNoWriteIsForgottenOrDoubled(TestRuntime runtime) {
    EvmChain chain = runtime.chains().get(0).chain();
    Address safe = Address.of("0x" + "33".repeat(20));
    IntFunction<Task> proposing =
        batches ->
            Task.of(
                "propose",
                environment -> {
                  Bundle bundle = environment.bundle();
                  bundle.execute(
                      Vault.at(chain, environment.deployIfAbsent(Vault.deploy(chain, safe)))
                          .setLimit(ME, BigInteger.TEN));
                  ChangesetOutput output = ChangesetOutput.empty();
                  for (int i = 0; i < batches; i++) {
                    output = output.with(SafeBatch.of(bundle, chain, safe, "", bundle.prepared()));
                  }
                  return output;
                });
    assertThat(assertThrows(UnrecoverableException.class, () -> runtime.exec(proposing.apply(0))))
        .hasMessageThat()
        .contains("none of its proposals");
    assertThat(assertThrows(UnrecoverableException.class, () -> runtime.exec(proposing.apply(2))))
        .hasMessageThat()
        .contains("more often");
    runtime.exec(proposing.apply(1), Task.signAndExecute());
    assertThat(vault(runtime.environment(), 0).limitOf(ME).call()).isEqualTo(BigInteger.TEN);
  }

  @Test
  void aRehearsalShowsWhyTheCallOfASafeReverted(TestRuntime runtime) {
    EvmChain chain = runtime.chains().get(0).chain();
    Address safe = Address.of("0x" + "33".repeat(20));
    runtime.exec(
        Task.changeset("deploy", DEPLOY, ""),
        Task.of(
            "propose",
            environment -> {
              Bundle bundle = environment.bundle();
              bundle.execute(vault(environment, 0).sweep());
              return ChangesetOutput.empty()
                  .with(SafeBatch.of(bundle, chain, safe, "", bundle.prepared()));
            }));

    assertThat(assertThrows(OperationException.class, () -> runtime.exec(Task.signAndExecute())))
        .hasMessageThat()
        .contains("a rehearsal shows why");
    Proposal proposal = runtime.state().output("propose").proposals().get(0);
    assertThat(
            assertThrows(RehearsalException.class, () -> proposal.rehearse(chain, Vault.CONTRACT)))
        .hasMessageThat()
        .endsWith("NotAllowed(caller=" + safe + ")");
  }

  @Test
  void aSelectorThatIsNotKnownNeedsItsChainId() {
    LocalChain.Builder builder = LocalChain.builder().selector(ChainSelector.of("5"));
    assertThat(assertThrows(IllegalArgumentException.class, builder::start))
        .hasMessageThat()
        .contains("set its chain id too");

    try (LocalChain local = builder.chainId(7095321190L).start()) {
      assertThat(local.chain().toString()).isEqualTo("chain 5 (chain id 7095321190)");
    }
  }

  @Test
  void theBuilderSetsSelectorsChainIdsBlockTimesFundsAndForks(TestRuntime forked) {
    TestState state = forked.exec(Task.changeset("deploy", DEPLOY, ""));
    LocalChain origin = forked.chains().get(0);
    Address extra = Address.of("0x" + "22".repeat(20));
    try (TestRuntime runtime =
        TestRuntime.builder()
            .chains(ChainSelector.of("16015286601757825753"))
            .chain(LocalChain.builder().chainId(7095321190L))
            .chain(LocalChain.builder().fork(origin.url()))
            .everyChain(chain -> chain.blockTime(Duration.ofMillis(100)).fund(extra))
            .dataStore(state.dataStore())
            .start()) {
      assertThat(runtime.chains().stream().map(local -> local.chain().chainId()).toList())
          .containsExactly(11155111L, 7095321190L, 90000001L)
          .inOrder();
      assertThat(runtime.chains().get(1).chain().balanceOf(extra))
          .isEqualTo(BigInteger.TEN.pow(22));
      assertThat(runtime.chains().get(1).chain().request("anvil_getAutomine").asBoolean())
          .isFalse();
      EvmChain fork = runtime.chains().get(2).chain();
      Vault.at(fork, runtime.state().dataStore().get(fork, Vault.TYPE_AND_VERSION)).add().send();
    }
    assertThat(OnAnvil.nonce(origin.chain(), ME)).isEqualTo(1);
    assertThrows(
        IllegalArgumentException.class,
        () ->
            TestRuntime.builder().chain(LocalChain.builder()).chain(LocalChain.builder()).start());
  }

  @AfterAll
  static void everyAnvilHasStopped() {
    assertThat(
            ProcessHandle.current()
                .descendants()
                .filter(process -> process.info().command().orElse("").contains("anvil"))
                .toList())
        .isEmpty();
  }
}
