package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.Batch;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class McmsExecutionTest extends BehindProxy {
  private Governance governance;

  @BeforeEach
  void deployGovernance() throws IOException {
    governance = Governance.deploy(chain);
  }

  private McmsProposal adds(int calls, UnaryOperator<McmsBuilder<McmsProposal>> settings) {
    Batch batch =
        governance.batch(Collections.nCopies(calls, vault.add()).toArray(WriteCall<?>[]::new));
    return Governance.signed(
        settings.apply(governance.direct().batch(batch)).build(Bundle.inMemory()));
  }

  private void execute(McmsProposal proposal) {
    proposal.execute(Bundle.inMemory(), chain);
  }

  @Test
  void preparedWritesOnTwoChainsGoThroughFilesSignersAndTimelocks() throws IOException {
    try (LocalChain sepolia = LocalChain.builder().chainId(11155111).start()) {
      Governance there = Governance.deploy(sepolia.chain());
      Vault other = Vault.deploy(sepolia.chain(), there.timelock()).send();
      vault.transferOwnership(governance.timelock()).send();
      Path file = folder.resolve("proposal.json");
      run(
          bundle -> {
            List.of(vault, other).forEach(each -> bundle.execute(each.setLimit(ALICE, TEN)));
            there
                .through(governance.through(TimelockProposal.schedule(Governance.DELAY)))
                .writes(bundle.prepared())
                .build(bundle)
                .save(file);
          });
      List.of(Governance.FIRST, Governance.SECOND)
          .forEach(signer -> McmsProposal.load(file).sign(signer).save(file));

      TimelockProposal proposal = TimelockProposal.load(file);
      Bundle bundle = Bundle.inMemory();
      for (LocalChain node : List.of(local, sepolia)) {
        Address callProxy = (node.equals(local) ? governance : there).callProxy();
        assertThat(
                assertThrows(
                    OperationException.class,
                    () -> proposal.executeBatches(bundle, node.chain(), callProxy)))
            .hasMessageThat()
            .contains("not scheduled");
        proposal.execute(bundle, node.chain());
        assertThat(proposal.readyAt(node.chain()))
            .hasValue(node.chain().blockTime().plus(Governance.DELAY));
        assertThat(
                assertThrows(
                    OperationException.class,
                    () -> proposal.executeBatches(bundle, node.chain(), callProxy)))
            .hasMessageThat()
            .contains("not ready; the batch is ready from ");
        node.advanceTime(Governance.DELAY);
        proposal.executeBatches(bundle, node.chain(), callProxy);
        assertThat(proposal.readyAt(node.chain())).isEmpty();
      }
      assertThat(List.of(vault.limitOf(ALICE).call(), other.limitOf(ALICE).call()))
          .containsExactly(TEN, TEN);

      long before = nonce();
      execute(proposal);
      proposal.executeBatches(Bundle.inMemory(), chain, governance.callProxy());
      assertThat(nonce()).isEqualTo(before);
    }
  }

  @Test
  void aScheduleCanBeCancelledAndABypassRunsAtOnce() {
    Bundle bundle = Bundle.inMemory();
    local.fund(governance.timelock(), TEN);
    Batch batch = governance.batch(vault.add(), vault.deposit().withValue(TEN));
    TimelockProposal scheduled =
        governance
            .through(TimelockProposal.schedule(Governance.DELAY))
            .batch(batch)
            .batch(batch)
            .build(bundle);
    execute(Governance.signed(scheduled));
    execute(
        Governance.signed(governance.through(TimelockProposal.cancel(scheduled)).build(bundle)));
    assertThat(assertThrows(OperationException.class, () -> scheduled.readyAt(chain)))
        .hasMessageThat()
        .contains("cancelled");

    execute(
        Governance.signed(
            governance.through(TimelockProposal.bypass()).batch(batch).build(bundle)));
    assertThat(count()).isEqualTo(1);
    assertThat(chain.balanceOf(vault.address())).isEqualTo(TEN);
  }

  @Test
  void aBatchThatAWrongProxySwallowedIsNotTakenForExecuted() {
    TimelockProposal proposal =
        governance
            .through(TimelockProposal.schedule(Governance.DELAY))
            .batch(governance.batch(vault.add()))
            .build(Bundle.inMemory());
    execute(Governance.signed(proposal));
    local.advanceTime(Governance.DELAY);
    assertThrows(
        UnrecoverableException.class,
        () -> run(bundle -> proposal.executeBatches(bundle, chain, vault.address())));
    run(bundle -> proposal.executeBatches(bundle, chain, governance.callProxy()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aRerunThatCancelsAnotherScheduleIsRefused() {
    Runnable cancelANewOne =
        () ->
            run(
                bundle ->
                    governance
                        .through(
                            TimelockProposal.cancel(
                                governance
                                    .through(TimelockProposal.schedule(Governance.DELAY))
                                    .batch(governance.batch(vault.add()))
                                    .build(Bundle.inMemory())))
                        .build(bundle));
    cancelANewOne.run();
    assertThrows(JournalException.class, cancelANewOne::run);
  }

  @Test
  void tooFewSignaturesSendNothing() {
    McmsProposal proposal =
        governance
            .direct()
            .batch(governance.batch(vault.add()))
            .build(Bundle.inMemory())
            .sign(Governance.FIRST);
    long before = nonce();
    assertThat(assertThrows(OperationException.class, () -> execute(proposal)))
        .hasMessageThat()
        .isEqualTo(
            "ManyChainMultiSig.setRoot reverted: InsufficientSigners(); the proposal is signed by ["
                + Governance.FIRST.address()
                + "]; it needs 1 more of "
                + Governance.SECOND.address());
    assertThat(nonce()).isEqualTo(before);
  }

  @Test
  void executionGoesOnFromTheChainAfterACrashAndAfterAnotherExecutor() {
    McmsProposal proposal = adds(3, UnaryOperator.identity());
    long before = nonce();
    proxy.on(
        "eth_getTransactionReceipt",
        call -> proxy.broadcasts().size() == 2 ? Reply.DROP : call.forward());
    try (EvmChain hasty =
        EvmChain.builder()
            .url(proxy.url())
            .signer(LocalChain.signer(0))
            .options(IMPATIENT)
            .connect()) {
      assertThrows(
          OutcomeUnknownException.class, () -> run(bundle -> proposal.execute(bundle, hasty)));
    }
    proposal.execute(Bundle.inMemory(), local.chain(LocalChain.signer(1)));
    run(
        bundle -> {
          proposal.execute(bundle, chain);
          assertThat(bundle.unresolved()).isEmpty();
        });
    assertThat(List.of(count(), nonce() - before)).containsExactly(3L, 2L).inOrder();
  }

  @Test
  void aProposalWhoseNumbersAnotherHasUsedIsNotTakenForExecuted() {
    McmsProposal first = adds(2, UnaryOperator.identity());
    McmsProposal rival = adds(1, UnaryOperator.identity());
    McmsProposal queued = adds(1, builder -> builder.after(first));
    execute(first);
    assertThat(assertThrows(UnrecoverableException.class, () -> execute(rival)))
        .hasMessageThat()
        .contains("after(other)");
    execute(queued);
    execute(first);
    assertThat(count()).isEqualTo(3);
  }

  @Test
  void anOverriddenProposalIsNotTakenForExecuted() {
    McmsProposal stuck =
        Governance.signed(
            governance
                .direct()
                .batch(governance.batch(vault.withdraw(TEN)))
                .build(Bundle.inMemory()));
    assertThat(assertThrows(OperationException.class, () -> execute(stuck)))
        .hasMessageThat()
        .contains("in operation 0, the call to " + vault.address() + " reverted");
    execute(adds(2, McmsBuilder::overridePreviousRoot));
    assertThat(assertThrows(UnrecoverableException.class, () -> execute(stuck)))
        .hasMessageThat()
        .contains("does not show that its operation 0 ran");
  }

  @Test
  void aRerunGivesTheSameProposalEvenAfterItWasExecutedAndNeverAQuietSecondOne() {
    vault.transferOwnership(governance.timelock()).send();
    List<TimelockProposal> made = new ArrayList<>();
    BiConsumer<Integer, ExecuteOptions> script =
        (writes, options) ->
            run(
                bundle -> {
                  IntStream.range(0, writes)
                      .forEach(i -> bundle.execute(vault.setLimit(ALICE, TEN)));
                  made.add(
                      governance
                          .through(TimelockProposal.bypass())
                          .writes(bundle.prepared())
                          .validUntil(Instant.now().plusSeconds(1000L + made.size()))
                          .build(bundle, options));
                });
    script.accept(1, ExecuteOptions.defaults());
    execute(Governance.signed(made.get(0)));
    script.accept(1, ExecuteOptions.defaults());
    assertThat(made.get(1).toJson()).isEqualTo(made.get(0).toJson());

    assertThrows(JournalException.class, () -> script.accept(2, ExecuteOptions.defaults()));
    script.accept(1, ExecuteOptions.defaults().withIdempotencyKey("anew"));
    assertThat(made.get(2).root()).isNotEqualTo(made.get(0).root());
  }

  @Test
  void aWriteForAChainWithoutAMultisigIsNotDropped() {
    Batch elsewhere = new Batch(ChainSelector.of("5"), governance.batch(vault.add()).calls());
    assertThat(
            assertThrows(
                IllegalStateException.class, () -> adds(1, builder -> builder.batch(elsewhere))))
        .hasMessageThat()
        .contains("chain 5");
  }
}
