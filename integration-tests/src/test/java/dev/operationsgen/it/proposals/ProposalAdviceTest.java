package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.RehearsalException;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Does what the messages about proposals say, in a script that keeps its journal. */
class ProposalAdviceTest extends BehindProxy {
  private static final ExecuteOptions NO_KEY = ExecuteOptions.defaults();
  private static final ExecuteOptions KEY = NO_KEY.withIdempotencyKey("anew");

  private Governance governance;

  @BeforeEach
  void deployGovernance() throws IOException {
    governance = Governance.deploy(chain);
  }

  private McmsBuilder<McmsProposal> calling(WriteCall<?>... calls) {
    return governance.direct().batch(governance.batch(calls));
  }

  private <P extends McmsProposal> P build(McmsBuilder<P> builder, ExecuteOptions options) {
    try (Bundle bundle = Bundle.journaled(journal())) {
      return builder.build(bundle, options);
    }
  }

  private void execute(McmsProposal proposal) {
    run(bundle -> Governance.signed(proposal).execute(bundle, chain));
  }

  private static void assertAdvises(
      String advice, Class<? extends Throwable> type, Executable action) {
    assertThat(assertThrows(type, action)).hasMessageThat().contains(advice);
  }

  @Test
  void aChangedProposalIsRestoredOrGetsAKeyAndOnlyTheNewCalls() {
    WriteCall<?> addTen = vault.addUint8(10, false);
    McmsProposal first = build(calling(vault.add()), NO_KEY);

    assertAdvises(
        "Restore the script, or give the new proposal an idempotency key and leave out of it",
        JournalException.class,
        () -> build(calling(vault.add(), addTen), NO_KEY));
    assertThat(build(calling(vault.add()), NO_KEY).toJson()).isEqualTo(first.toJson());
    execute(first);
    execute(build(calling(addTen), KEY));
    execute(build(calling(addTen), KEY));

    assertThat(count()).isEqualTo(11);
  }

  @Test
  void aKeyGivesNewSettingsToAProposalThatWaitsAndOnlyOneOfTheTwoRuns() {
    Supplier<McmsBuilder<TimelockProposal>> adding =
        () -> governance.through(TimelockProposal.bypass()).batch(governance.batch(vault.add()));
    TimelockProposal first = build(adding.get(), NO_KEY);
    Instant expiry = first.validUntil().plusSeconds(60);
    Bytes salt = Bytes.utf8("salt").keccak256();
    McmsBuilder<TimelockProposal> changed =
        adding.get().description("new").validUntil(expiry).salt(salt);

    String log = logOf(() -> assertThat(build(changed, NO_KEY).toJson()).isEqualTo(first.toJson()));
    for (String setting : List.of("description", "expiry", "salt")) {
      assertThat(log)
          .containsMatch(
              "keeps the "
                  + setting
                  + " .*idempotency key would make a new one.*only if nobody has signed");
    }
    TimelockProposal second = build(changed, KEY);
    execute(second);

    assertThat(List.of(second.description(), second.validUntil(), second.salt()))
        .containsExactly("new", expiry, salt);
    assertThrows(UnrecoverableException.class, () -> execute(first));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void anExpiredProposalIsRenewed() {
    McmsProposal expired =
        build(calling(vault.add()).validUntil(Instant.now().minusSeconds(60)), NO_KEY);
    assertThat(logOf(() -> build(calling(vault.add()), NO_KEY)))
        .contains("renew(bundle, chains) gives a new one");

    for (int i = 0; i < 2; i++) {
      run(bundle -> Governance.signed(expired.renew(bundle, chain)).execute(bundle, chain));
    }
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aProposalThatAnotherOvertookIsQueuedAfterItUnderAKey() {
    McmsProposal other = calling(vault.addUint8(10, false)).build(Bundle.inMemory());
    McmsProposal overtaken = build(calling(vault.add()), NO_KEY);
    execute(other);

    assertAdvises("needs after(other)", UnrecoverableException.class, () -> execute(overtaken));
    McmsBuilder<McmsProposal> queued = calling(vault.add()).after(other);
    assertAdvises("an idempotency key", JournalException.class, () -> build(queued, NO_KEY));
    execute(build(queued, KEY));

    assertThrows(UnrecoverableException.class, () -> execute(overtaken));
    assertThat(count()).isEqualTo(11);
  }

  @Test
  void aRehearsalShowsWhyAScheduledBatchRevertsAndLeavesOutThoseThatRan() {
    TimelockProposal proposal =
        build(
            governance
                .through(TimelockProposal.schedule(Governance.DELAY))
                .batch(governance.batch(vault.add()))
                .batch(governance.batch(vault.withdraw(TEN))),
            NO_KEY);
    execute(proposal);
    local.advanceTime(Governance.DELAY);
    Runnable batches =
        () -> run(bundle -> proposal.executeBatches(bundle, chain, governance.callProxy()));

    assertAdvises("a rehearsal shows why", OperationException.class, batches::run);
    assertThat(
            assertThrows(RehearsalException.class, () -> proposal.rehearse(chain, Vault.CONTRACT)))
        .hasMessageThat()
        .containsMatch("call 1 of batch 2 .*LimitExceeded");
    vault.setLimit(governance.timelock(), TEN).send();
    proposal.rehearse(chain, Vault.CONTRACT);
    batches.run();
    proposal.rehearse(chain, Vault.CONTRACT);

    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aBypassNamesItsChainAndTimelockAndNeedsOnlyExecute() {
    McmsBuilder<TimelockProposal> builder =
        TimelockProposal.bypass().batch(governance.batch(vault.add()));

    assertAdvises(
        "name its multisig with chain(...)",
        IllegalStateException.class,
        () -> build(builder, NO_KEY));
    assertAdvises(
        "needs chain(chain, multisig, timelock)",
        IllegalStateException.class,
        () -> builder.chain(chain, governance.multisig()));
    TimelockProposal proposal =
        build(builder.chain(chain, governance.multisig(), governance.timelock()), NO_KEY);
    assertAdvises(
        "execute(bundle, chain) does all of it",
        IllegalStateException.class,
        () -> run(bundle -> proposal.executeBatches(bundle, chain)));
    execute(proposal);

    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aScriptThatSentAllItsWritesMakesNoProposal() {
    List<Consumer<Bundle>> proposers =
        List.of(
            bundle -> governance.direct().writes(bundle.prepared()).build(bundle),
            bundle -> SafeBatch.of(bundle, chain, BOB, "", bundle.prepared()));
    Consumer<Bundle> add = bundle -> bundle.execute(vault.add());

    for (Consumer<Bundle> propose : proposers) {
      assertAdvises(
          "only if bundle.prepared() has any",
          RuntimeException.class,
          () -> run(add.andThen(propose)));
      run(
          add.andThen(
              bundle -> {
                if (!bundle.prepared().isEmpty()) {
                  propose.accept(bundle);
                }
              }));
    }

    assertThat(count()).isEqualTo(1);
  }
}
