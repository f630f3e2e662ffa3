package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.WriteOutput;
import fixtures.v1_0_0.operations.vault.Vault;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;

/** A transaction that was signed and whose fate is not known. */
class UnknownOutcomeTest extends BehindProxy {
  private OutcomeUnknownException loseOnTheWay(Consumer<Bundle> script) {
    proxy.on(SEND, call -> Reply.DROP);
    OutcomeUnknownException unknown =
        assertThrows(OutcomeUnknownException.class, () -> run(script));
    proxy.heal();
    return unknown;
  }

  private OutcomeUnknownException loseAnAdd() {
    return loseOnTheWay(bundle -> bundle.execute(viaProxy.add().withOptions(IMPATIENT)));
  }

  @Test
  void noRetryPolicySendsAgainAndTheNextRunBroadcastsTheSameBytes() {
    Sequence<Vault, String, Void> add =
        Sequence.of(
            "add",
            "1.0.0",
            "",
            Void.class,
            (bundle, target, none) -> {
              bundle.execute(
                  target.add().withOptions(IMPATIENT),
                  ExecuteOptions.defaults().withRetry(RetryPolicy.attempts(3)));
              return null;
            });
    Consumer<Bundle> script =
        bundle ->
            bundle.execute(
                add.bind(viaProxy, ""),
                ExecuteOptions.defaults().withRetry(RetryPolicy.attempts(3)));
    OutcomeUnknownException unknown = loseOnTheWay(script);
    String hash = unknown.hash();
    assertThat(unknown).hasMessageThat().contains("do not send it anew");
    run(script);

    assertThat(proxy.broadcasts().stream().map(Hash::sha3).distinct().toList())
        .containsExactly(hash);
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void executingTheStepAgainInTheSameRunTakesUpItsRecord() {
    automine(false);
    Bundle bundle = Bundle.inMemory();
    String hash =
        assertThrows(
                OutcomeUnknownException.class,
                () -> bundle.execute(vault.add().withOptions(IMPATIENT)))
            .hash();
    mine();
    assertThat(
            bundle.execute(vault.add()).output().receipt().orElseThrow().transactionHash().toHex())
        .isEqualTo(hash);
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aRunThatEndsWithItUnresolvedSaysSo() {
    String hash = loseAnAdd().hash();
    assertThat(logOf(() -> run(bundle -> assertThat(bundle.unresolved()).containsExactly(hash))))
        .contains(hash + " is unresolved");
  }

  @Test
  void itsNonceIsReservedBeforeAnythingNewIsSigned() {
    String hash = loseAnAdd().hash();
    Sequence<Vault, String, WriteOutput> other =
        Sequence.of(
            "other",
            "1.0.0",
            "",
            WriteOutput.class,
            (bundle, target, none) -> bundle.execute(target.setLimit(ALICE, TEN)).output());
    run(
        bundle -> {
          bundle.execute(other.bind(vault, ""));
          assertThat(
                  bundle
                      .execute(vault.add())
                      .output()
                      .receipt()
                      .orElseThrow()
                      .transactionHash()
                      .toHex())
              .isEqualTo(hash);
        });
    assertThat(List.of(count(), nonce())).containsExactly(1L, 3L).inOrder();
  }

  @Test
  void aDifferentTransactionAtItsNonceFreesTheStep() {
    loseAnAdd();
    vault.setLimit(ALICE, TEN).send();
    run(bundle -> bundle.execute(vault.add()));
    assertThat(List.of(count(), nonce())).containsExactly(1L, 3L).inOrder();
  }

  @Test
  void anEqualWriteOutsideTheBundleIsNotTakenForIt() {
    loseAnAdd();
    vault.add().send();
    run(bundle -> bundle.execute(vault.add()));
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aWalletsSpeedUpCountsAsTheWriteAlsoForSomeoneWhoCancels() {
    String hash = loseAnAdd().hash();
    chain.request(
        "eth_sendTransaction",
        Map.of("from", OWNER, "to", vault.address(), "data", vault.add().prepare().data()));
    run(
        bundle -> {
          assertThat(chain.cancel(bundle, hash)).isFalse();
          bundle.execute(vault.add());
        });
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aNodeWithoutOldStateStillShowsWhatUsedTheNonce() {
    loseAnAdd();
    chain.request("anvil_mine", 20);
    vault.setLimit(ALICE, TEN).send();
    proxy.on(
        "eth_getTransactionCount",
        call ->
            call.param(1).asText().startsWith("0x")
                ? call.error(-32000, "missing trie node")
                : call.forward());
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void anArchiveNodeShowsTheSpeedUpThatAPrunedOneCannot() {
    SendOptions brief = SendOptions.defaults().withTimeout(Duration.ofMillis(500));
    loseOnTheWay(bundle -> bundle.execute(viaProxy.add().withOptions(brief)));
    chain.request(
        "eth_sendTransaction",
        Map.of("from", OWNER, "to", vault.address(), "data", vault.add().prepare().data()));
    proxy.on(
        "eth_getBlockByNumber",
        call -> call.param(1).asBoolean() ? call.result("null") : call.forward());

    assertThat(
            assertThrows(
                OutcomeUnknownException.class,
                () -> run(bundle -> bundle.execute(viaProxy.add().withOptions(brief)))))
        .hasMessageThat()
        .contains("try an archive node");
    run(bundle -> bundle.execute(vault.add()));

    assertThat(List.of(count(), nonce())).containsExactly(1L, 2L).inOrder();
  }

  @Test
  void aNonceThatNoTransactionUsedNeedsTheUsersWord() {
    String hash = loseAnAdd().hash();
    chain.request("anvil_setNonce", OWNER, "0x2");
    mine();
    SendOptions brief = SendOptions.defaults().withTimeout(Duration.ofMillis(1500));
    assertThat(
            assertThrows(
                OutcomeUnknownException.class,
                () -> run(bundle -> bundle.execute(vault.add().withOptions(brief)))))
        .hasMessageThat()
        .contains("Bundle.abandon");
    run(bundle -> bundle.abandon(hash));
    run(bundle -> bundle.execute(vault.add()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void nonceTooLowWithoutAReceiptProvesNothing() {
    proxy.set(
        call ->
            call.is("eth_getTransactionReceipt")
                    || (call.is("eth_getBlockByNumber") && call.param(1).asBoolean())
                ? call.result("null")
                : call.forward());
    for (int i = 0; i < 2; i++) {
      assertThrows(
          OutcomeUnknownException.class,
          () ->
              run(
                  bundle ->
                      bundle.execute(
                          viaProxy
                              .add()
                              .withOptions(
                                  SendOptions.defaults().withTimeout(Duration.ofMillis(1500))))));
    }
    proxy.heal();
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void refusedBytesStayValidUntilTheirNonceIsUsed() {
    proxy.on(SEND, call -> call.error(-32000, "transaction underpriced"));
    assertThrows(
        TransactionRefusedException.class, () -> run(bundle -> bundle.execute(viaProxy.add())));
    chain.request(SEND, proxy.broadcasts().get(0));
    proxy.heal();
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void itCanBeCancelledAfterARestartAndTheScriptMayThenChange() {
    String hash = loseAnAdd().hash();
    run(
        bundle -> {
          assertThat(chain.cancel(bundle, hash)).isTrue();
          assertThat(bundle.unresolved()).isEmpty();
        });
    run(bundle -> bundle.execute(vault.setLimit(ALICE, TEN)));
    assertThat(List.of(count(), nonce())).containsExactly(0L, 3L).inOrder();
  }

  @Test
  void aWriteThatGaveAwayItsOwnAccessIsStillFollowed() {
    proxy.on("eth_getTransactionReceipt", call -> Reply.DROP);
    assertThrows(
        OutcomeUnknownException.class,
        () ->
            run(
                bundle ->
                    bundle.execute(viaProxy.transferOwnership(ALICE).withOptions(IMPATIENT))));
    run(
        bundle ->
            assertThat(bundle.execute(vault.transferOwnership(ALICE)).output().executed())
                .isTrue());
  }
}
