package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.root_multi_sig.RootMultiSig;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MCMS proposals with signatures that do not count, and ones that can no longer run. */
class RenewalTest extends BehindProxy {
  private Governance governance;

  @BeforeEach
  void deployGovernance() throws IOException {
    governance = Governance.deploy(chain);
  }

  private McmsProposal direct(WriteCall<?>... calls) {
    return governance.direct().batch(governance.batch(calls)).build(Bundle.inMemory());
  }

  private void execute(McmsProposal proposal) {
    Governance.signed(proposal).execute(Bundle.inMemory(), chain);
  }

  private McmsProposal renew(McmsProposal proposal) {
    try (Bundle bundle = Bundle.journaled(journal())) {
      return proposal.renew(bundle, chain);
    }
  }

  private void expire() {
    local.advanceTime(Duration.ofDays(4));
  }

  private static void assertSays(String words, Executable action) {
    assertThat(assertThrows(OperationException.class, action)).hasMessageThat().contains(words);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStrangersSignatureBlocksNothing(boolean showsItsConfig) {
    String getConfig = Calldata.of("getConfig()").toHex();
    proxy.on(
        "eth_call",
        call ->
            !showsItsConfig && call.param(0).toString().contains(getConfig)
                ? call.error(3, "execution reverted")
                : call.forward());
    McmsProposal proposal = direct(vault.add()).sign(LocalChain.signer(1)).sign(Governance.FIRST);

    assertSays(
        showsItsConfig ? "it needs 1 more of " + Governance.SECOND.address() : "it needs more",
        () -> proposal.execute(Bundle.inMemory(), proxied));
    proposal.sign(Governance.SECOND).execute(Bundle.inMemory(), proxied);
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void whatIsMissingIsToldGroupByGroup() {
    List<Address> signers =
        Stream.of(6, 7, 8).map(i -> LocalChain.signer(i).address()).sorted().toList();
    List<Integer> quorums = IntStream.range(0, 32).mapToObj(group -> group < 2 ? 2 : 0).toList();
    RootMultiSig.at(chain, governance.multisig())
        .setConfig(signers, List.of(0, 1, 1), quorums, Collections.nCopies(32, 0), false)
        .send();
    Signer inGroup =
        Stream.of(6, 7, 8)
            .map(LocalChain::signer)
            .filter(each -> each.address().equals(signers.get(1)))
            .findFirst()
            .orElseThrow();

    assertSays(
        "it needs 2 more of %s, group 1; it needs for group 1, 1 more of %s"
            .formatted(signers.get(0), signers.get(2)),
        () -> direct(vault.add()).sign(inGroup).execute(Bundle.inMemory(), chain));
  }

  @Test
  void aProposalIsRenewedAnyNumberOfTimesAndRepeatsNothing() {
    McmsProposal original = direct(vault.add(), vault.withdraw(TEN), vault.add());
    assertThat(renew(original)).isEqualTo(original);
    assertThrows(OperationException.class, () -> execute(original));
    expire();
    McmsProposal first = renew(original);
    assertThat(renew(original)).isEqualTo(first);
    expire();
    McmsProposal second = renew(original);
    assertThrows(OperationException.class, () -> execute(second));
    expire();
    McmsProposal third = renew(first);

    vault.setLimit(governance.multisig(), big(100)).send();
    execute(third);
    expire();
    assertThat(renew(original)).isEqualTo(third);
    assertThat(count()).isEqualTo(2);
    assertThat(vault.limitOf(governance.multisig()).call()).isEqualTo(big(90));
    assertSays("under another root", () -> original.renew(Bundle.inMemory(), chain));
  }

  @Test
  void aProposalWhoseNumberIsLostIsRenewedOnlyByWholeLogs() {
    McmsProposal overtaken = direct(vault.add());
    execute(direct(vault.addUint8(10, false)));

    proxy.on("eth_getLogs", call -> call.result("[]"));
    assertSays("logs do not show", () -> overtaken.renew(Bundle.inMemory(), proxied));
    execute(renew(overtaken));
    assertSays("under another root", () -> overtaken.renew(Bundle.inMemory(), chain));
    assertThat(count()).isEqualTo(11);
  }

  @Test
  void aNewProposalPassesAnExpiredRootThatHasOperationsLeft() {
    assertThrows(OperationException.class, () -> execute(direct(vault.withdraw(TEN))));
    expire();
    execute(direct(vault.add()));
    assertThat(count()).isEqualTo(1);
  }

  private TimelockProposal expiredAfterSchedulingAnAddAndBefore(WriteCall<?> second) {
    TimelockProposal original =
        governance
            .through(TimelockProposal.schedule(Governance.DELAY))
            .batch(governance.batch(vault.add()))
            .batch(governance.batch(second))
            .build(Bundle.inMemory());
    proxy.on(
        SEND,
        call ->
            proxy.broadcasts().size() > 2
                ? call.error(-32000, "insufficient funds")
                : call.forward());
    assertThrows(
        OperationException.class,
        () -> Governance.signed(original).execute(Bundle.inMemory(), proxied));
    expire();
    return original;
  }

  @Test
  void aRenewalThatItsTimelockWouldTakeForAnEarlierBatchIsRefused() {
    TimelockProposal original = expiredAfterSchedulingAnAddAndBefore(vault.add());
    assertSays(
        "is not scheduled",
        () -> original.executeBatches(Bundle.inMemory(), chain, governance.callProxy()));
    assertSays("its next batch equals one that has run", () -> renew(original));
  }

  @Test
  void aTimelockKeepsTheOrderOfBatchesAcrossARenewal() {
    TimelockProposal original = expiredAfterSchedulingAnAddAndBefore(vault.addUint8(10, false));

    assertSays("have to be executed before the rest is renewed", () -> renew(original));
    assertSays(
        "is not scheduled",
        () -> original.executeBatches(Bundle.inMemory(), chain, governance.callProxy()));
    TimelockProposal rest = (TimelockProposal) renew(original);
    execute(rest);
    expire();
    rest.executeBatches(Bundle.inMemory(), chain, governance.callProxy());

    assertThat(renew(original)).isEqualTo(rest);
    assertSays("under another root", () -> original.renew(Bundle.inMemory(), chain));
    assertThat(count()).isEqualTo(11);
  }

  @Test
  void aRenewalOnAForkDoesNotGetIntoTheJournal() {
    McmsProposal original = direct(vault.add());
    run(bundle -> bundle.execute(vault.count()));
    try (LocalChain fork = LocalChain.builder().fork(local.url()).start()) {
      fork.advanceTime(Duration.ofDays(4));
      assertThrows(
          JournalException.class, () -> run(bundle -> original.renew(bundle, fork.chain())));
    }
    assertThat(renew(original)).isEqualTo(original);
  }

  @Test
  void aFileWithAnotherFamilysChainSaysSo() {
    String solana =
        "\"16423721717087811551\": {\"mcmAddress\": \"5vNJx78mz7KVMjhuipyr9jKBKcMrKYGdjGkgE4LUmjKk.seed\"},";
    String json =
        direct(vault.add())
            .toJson()
            .replace("\"chainMetadata\": {", "\"chainMetadata\": {" + solana);
    assertSays(
        "chain 16423721717087811551 is of another family than EVM", () -> McmsProposal.parse(json));
  }
}
