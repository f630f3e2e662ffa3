package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.TransactionReplacedException;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Hash;

/**
 * Whatever a node says, on anvil behind a proxy that says it. The words are those of real nodes.
 */
class NodeWordsTest extends BehindProxy {
  private static final SendOptions BRIEF =
      SendOptions.defaults().withTimeout(Duration.ofMillis(300));

  private void leaveOpen() {
    automine(false);
    assertThrows(
        OutcomeUnknownException.class,
        () -> run(bundle -> bundle.execute(viaProxy.add().withOptions(BRIEF))));
  }

  private void speedUp() {
    chain.request("anvil_dropAllTransactions");
    chain.request(
        "eth_sendTransaction",
        Map.of("from", OWNER, "to", vault.address(), "data", vault.add().prepare().data()));
    mine();
    automine(true);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transaction underpriced: gas fee cap < pool minimum fee cap",
        "invalid nonce; got 1, expected 2",
        "so it goes"
      })
  void aSpeedUpIsTheWriteWhateverIsSaidOfItsOldBytes(String words) {
    leaveOpen();
    speedUp();
    proxy.on(SEND, call -> call.error(-32000, words));
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aWriteThatHasBeenOutIsNeverCalledRefusedAndMayStillBeSpedUp() {
    leaveOpen();
    chain.request("anvil_dropAllTransactions");
    proxy.on(SEND, call -> call.error(-32000, "insufficient funds for gas * price + value"));
    assertThat(
            assertThrows(
                OutcomeUnknownException.class, () -> run(bundle -> bundle.execute(viaProxy.add()))))
        .hasMessageThat()
        .contains("now refuses it: insufficient funds");
    speedUp();
    proxy.heal();
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onceThePoolHasShownAWriteAWalletMaySpeedItUpOrCancelItWhateverItsFirstAnswerWas(
      boolean cancels) {
    automine(false);
    AtomicInteger looks = new AtomicInteger();
    proxy.set(
        call -> {
          Reply reply = call.forward();
          if (call.is("eth_getTransactionByHash") && looks.incrementAndGet() == 1) {
            chain.request("anvil_dropAllTransactions");
            chain.request(
                "eth_sendTransaction",
                cancels
                    ? Map.of("from", OWNER, "to", OWNER)
                    : Map.of(
                        "from",
                        OWNER,
                        "to",
                        vault.address(),
                        "data",
                        vault.add().prepare().data()));
            mine();
            automine(true);
          }
          return call.is(SEND) ? call.error(-32000, "OwnNonceAlreadyUsed") : reply;
        });
    if (cancels) {
      assertThrows(TransactionReplacedException.class, () -> viaProxy.add().send());
    } else {
      viaProxy.add().send();
    }
    assertThat(count()).isEqualTo(cancels ? 0 : 1);
  }

  @Test
  void aWriteThatThePoolHasLostIsOfferedAtTodaysFeesUnderItsNonce() {
    leaveOpen();
    chain.request("anvil_dropAllTransactions");
    chain.request("anvil_setNextBlockBaseFeePerGas", "0x174876e800");
    mine();
    automine(true);
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(List.of(count(), nonce())).containsExactly(1L, 2L).inOrder();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "failed to publish transaction to any of the forwarding targets",
        "Post \"https://sequencer.invalid\": EOF",
        "insufficient funds for gas * price + value"
      })
  void aWriteThatWasPassedOnIsFollowedWhateverTheAnswer(String words) {
    proxy.set(
        call -> {
          if (call.is(SEND)) {
            call.forward();
            return call.error(-32000, words);
          }
          return call.is("eth_getTransactionByHash") ? call.result("null") : call.forward();
        });
    viaProxy.add().send();
    assertThat(count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingStandsInForARefusedWriteThatTurnsUp(boolean racesForItsNonce) {
    Consumer<Bundle> script =
        bundle -> {
          try {
            bundle.execute(viaProxy.add());
          } catch (TransactionRefusedException e) {
            String refused = proxy.broadcasts().get(0);
            Runnable turnUp = () -> chain.request("eth_sendRawTransactionSync", refused);
            proxy.on(
                SEND,
                racesForItsNonce ? 1 : 0,
                call -> {
                  turnUp.run();
                  return call.forward();
                });
            if (!racesForItsNonce) {
              proxy.on("eth_getTransactionByHash", call -> call.result("null"));
              turnUp.run();
            }
            bundle.execute(viaProxy.setLimit(ALICE, TEN));
          }
        };
    proxy.on(SEND, call -> call.error(-32000, "transaction underpriced"));
    assertThat(assertThrows(UnrecoverableException.class, () -> run(script)))
        .hasMessageThat()
        .containsMatch("passed it on all the same.*Run a journaled script again");
    run(script);
    assertThat(count()).isEqualTo(1);
    assertThat(vault.limitOf(ALICE).call()).isEqualTo(BigInteger.ZERO);
  }

  @Test
  void aWriteThatIsInABlockButNotInTheIndexCannotBeAbandoned() {
    leaveOpen();
    mine();
    String hash = Hash.sha3(proxy.broadcasts().get(0));
    AtomicBoolean givesBlockReceipts = new AtomicBoolean();
    proxy.set(
        call ->
            call.is("eth_getTransactionReceipt") || call.is("eth_getTransactionByHash")
                ? call.error(-32000, "transaction indexing is in progress")
                : call.is("eth_getBlockReceipts") && !givesBlockReceipts.get()
                    ? call.error(-32601, "no such method")
                    : call.forward());
    assertThat(
            assertThrows(
                OutcomeUnknownException.class,
                () -> run(bundle -> bundle.execute(viaProxy.add().withOptions(BRIEF)))))
        .hasMessageThat()
        .contains("it is in block 2 as " + hash);
    run(bundle -> assertThrows(IllegalArgumentException.class, () -> bundle.abandon(hash)));
    givesBlockReceipts.set(true);
    run(bundle -> bundle.execute(viaProxy.add()));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aNodeThatIsDownDoesNotMakeAnOpenWriteUnsent() {
    leaveOpen();
    proxy.set(call -> call.error(-32000, "so it goes"));
    assertThrows(
        OutcomeUnknownException.class, () -> run(bundle -> bundle.execute(viaProxy.add())));
  }

  @Test
  void aRejectionInPlaceOfAReceiptIsARefusalUnlessItIsProvisional() {
    String error =
        "{\"code\":-32003,\"message\":\"Transaction rejected: INSUFFICIENT_PAYER_BALANCE\",\"data\":{\"provisional\":%s}}";
    for (boolean provisional : List.of(false, true)) {
      proxy.set(
          call ->
              call.is(SEND)
                  ? call.result('"' + Hash.sha3(call.param(0).asText()) + '"')
                  : call.is("eth_getTransactionReceipt")
                      ? call.error(error.formatted(provisional))
                      : call.forward());
      // A final rejection ends the wait itself, however slow the machine is.
      SendOptions options = provisional ? BRIEF : SendOptions.defaults();
      RuntimeException failure =
          assertThrows(RuntimeException.class, () -> viaProxy.add().withOptions(options).send());
      assertThat(failure)
          .isInstanceOf(
              provisional ? OutcomeUnknownException.class : TransactionRefusedException.class);
      assertThat(failure).hasMessageThat().contains("INSUFFICIENT_PAYER_BALANCE");
    }
  }

  @Test
  void oneVersionsErrorDoesNotHideTheCancellation() {
    leaveOpen();
    String hash = Hash.sha3(proxy.broadcasts().get(0));
    chain.request("anvil_dropAllTransactions");
    automine(true);
    proxy.on(
        "eth_getTransactionReceipt",
        call ->
            call.param(0).asText().equals(hash)
                ? call.error(-32003, "Transaction rejected: WRONG_NONCE")
                : call.forward());
    run(bundle -> assertThat(proxied.cancel(bundle, hash)).isTrue());
  }

  @ParameterizedTest
  @CsvSource({
    "3, Unknown block",
    "-32005, limit exceeded",
    "-32007, 15/second request limit reached"
  })
  void aPassingErrorIsNoRevertAndIsWaitedOut(int code, String words) {
    proxy.on("eth_call", 2, call -> call.error(code, words));
    assertThat(viaProxy.count().call()).isEqualTo(BigInteger.ZERO);
  }

  @Test
  void aRevertNeedsDataOrWordsOfExecution() {
    proxy.on(
        "eth_estimateGas",
        call ->
            call.error(
                "{\"code\":3,\"message\":\"insufficient funds for gas + value\",\"data\":\"0x\"}"));
    assertThrows(RpcException.class, () -> viaProxy.add().send());
    proxy.on(
        "eth_estimateGas", call -> call.error(-32000, "gas required exceeds allowance (30000000)"));
    assertThrows(RevertException.class, () -> viaProxy.add().send());
    String data =
        assertThrows(RevertException.class, () -> vault.check(BigInteger.ONE).call())
            .data()
            .toHex();
    proxy.on("eth_call", call -> call.result('"' + data + '"'));
    assertThat(assertThrows(RevertException.class, () -> viaProxy.check(BigInteger.ONE).call()))
        .hasMessageThat()
        .contains("one is not allowed");
  }

  @ParameterizedTest
  @ValueSource(strings = {SEND, "eth_estimateGas"})
  void aNodesOwnTroubleReachesTheSpare(String method) {
    try (EvmChain two =
        EvmChain.builder()
            .url(proxy.url())
            .url(local.url())
            .signer(LocalChain.signer(0))
            .connect()) {
      proxy.on(method, call -> call.error(-32000, "Transaction pool not enabled"));
      Vault.at(two, vault.address()).add().send();
    }
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aChainsNameInTheUrlIsNotTakenOutOfTheNodesWords() {
    proxy.on(
        SEND,
        call ->
            call.error(
                -32000, "max fee per gas less than block base fee at /base/0123456789abcdef"));
    try (EvmChain named =
        EvmChain.connect(proxy.url() + "/base/0123456789abcdef", LocalChain.signer(0))) {
      assertThat(
              assertThrows(
                  TransactionRefusedException.class,
                  () -> Vault.at(named, vault.address()).add().send()))
          .hasMessageThat()
          .contains("block base fee at ***/***");
    }
  }

  @Test
  void lineaIsAskedForEachTransactionsTip() throws IOException {
    try (LocalChain linea = LocalChain.builder().chainId(59_144).start();
        FaultyProxy before = new FaultyProxy(linea.url());
        EvmChain connected = EvmChain.connect(before.url(), LocalChain.signer(0))) {
      before.on(
          "linea_estimateGas", call -> call.result("{\"priorityFeePerGas\":\"0x174876e800\"}"));
      Bytes hash = Vault.deploy(connected, OWNER).sendForReceipt().transactionHash();
      assertThat(
              connected
                  .request("eth_getTransactionByHash", hash)
                  .path("maxPriorityFeePerGas")
                  .asText())
          .isEqualTo("0x174876e800");
    }
  }
}
