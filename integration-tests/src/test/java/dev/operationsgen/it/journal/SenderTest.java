package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.FaultyProxy.Call;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.it.support.Slow;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.TransactionReplacedException;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.transaction.type.Transaction1559;

class SenderTest extends BehindProxy {
  private static final BigInteger GWEI = BigInteger.TEN.pow(9);

  private static BigInteger maxFee(String raw) {
    return ((Transaction1559) TransactionDecoder.decode(raw).getTransaction()).getMaxFeePerGas();
  }

  @Test
  @Slow
  void eightThreadsUseTwoHundredConsecutiveNonces() throws Exception {
    Bundle bundle = Bundle.inMemory();
    List<Future<Boolean>> threads =
        IntStream.range(0, 8)
            .mapToObj(
                thread ->
                    inBackground(
                        () -> {
                          for (int i = 0; i < 25; i++) {
                            if (thread % 2 == 0) {
                              viaProxy.add().send();
                            } else {
                              bundle.execute(viaProxy.add());
                            }
                          }
                          return true;
                        }))
            .toList();
    for (Future<Boolean> thread : threads) {
      assertThat(thread.get()).isTrue();
    }
    assertThat(
            Set.copyOf(proxy.broadcasts()).stream()
                .map(raw -> TransactionDecoder.decode(raw).getNonce().longValueExact())
                .toList())
        .containsExactlyElementsIn(LongStream.rangeClosed(1, 200).boxed().toList());
    assertThat(count()).isEqualTo(200);
  }

  @Test
  void aRefusedSendLeavesNoGap() {
    SendOptions unpayable = SendOptions.defaults().withMaxFeePerGas(BigInteger.TEN.pow(20));
    assertThat(
            assertThrows(
                TransactionRefusedException.class, () -> vault.add().withOptions(unpayable).send()))
        .hasMessageThat()
        .contains("Insufficient funds");
    vault.add().send();
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aStuckTransactionIsBumpedUpToTheCapAndMinedOnce() throws Exception {
    automine(false);
    BigInteger cap = GWEI.multiply(big(20));
    SendOptions options =
        SendOptions.defaults()
            .withMaxFeePerGas(GWEI.multiply(TEN))
            .withFeeCap(cap)
            .withBumpAfter(Duration.ofMillis(30));
    Future<Receipt> sent = inBackground(() -> viaProxy.add().withOptions(options).send());
    eventually(() -> proxy.broadcasts().size() == 4);
    Thread.sleep(300);
    mine();

    assertThat(proxy.broadcasts().stream().map(Hash::sha3).toList())
        .contains(sent.get().transactionHash().toHex());
    List<BigInteger> fees = proxy.broadcasts().stream().distinct().map(SenderTest::maxFee).toList();
    assertThat(fees).isInStrictOrder();
    assertThat(fees).hasSize(4);
    assertThat(fees.get(3)).isAtMost(cap);
    assertThat(List.of(count(), nonce())).containsExactly(1L, 2L).inOrder();
  }

  @Test
  void theFirstVersionMayWinAfterABump() throws Exception {
    automine(false);
    proxy.on(
        SEND,
        call ->
            call.param(0).asText().equals(proxy.broadcasts().get(0)) ? call.forward() : Reply.DROP);
    Future<Receipt> sent =
        inBackground(
            () ->
                viaProxy
                    .add()
                    .withOptions(
                        SendOptions.defaults()
                            .withFeeCap(GWEI.multiply(big(99)))
                            .withBumpAfter(Duration.ofMillis(30)))
                    .send());
    eventually(() -> Set.copyOf(proxy.broadcasts()).size() > 1);
    mine();
    assertThat(sent.get().transactionHash().toHex())
        .isEqualTo(Hash.sha3(proxy.broadcasts().get(0)));
  }

  @Test
  void cancellingEndsTheSendThatWaits() throws Exception {
    automine(false);
    Future<Receipt> sent = inBackground(() -> viaProxy.add().send());
    awaitPooled(1);
    proxy.on(
        SEND,
        call -> {
          Reply reply = call.forward();
          mine();
          return reply;
        });
    assertThat(proxied.cancel(Hash.sha3(proxy.broadcasts().get(0)))).isTrue();
    assertThat(assertThrows(ExecutionException.class, sent::get))
        .hasCauseThat()
        .isInstanceOf(TransactionReplacedException.class);
    assertThat(List.of(count(), nonce())).containsExactly(0L, 2L).inOrder();
  }

  @Test
  void cancellingTooLateSaysSo() {
    assertThat(chain.cancel(vault.add().send().transactionHash().toHex())).isFalse();
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aReorgBeforeConfirmationIsNoticedAndTheSameBytesAreMinedAgain() throws Exception {
    AtomicBoolean seenMined = new AtomicBoolean();
    proxy.on(
        "eth_getTransactionReceipt",
        call -> {
          Reply reply = call.forward();
          seenMined.compareAndSet(false, reply.body().contains("blockHash"));
          return reply;
        });
    Future<Receipt> sent =
        inBackground(
            () -> viaProxy.add().withOptions(SendOptions.defaults().withConfirmations(3)).send());
    eventually(seenMined::get);
    long firstBlock = chain.blockNumber();
    chain.request("anvil_reorg", 1, List.of());
    eventually(() -> chain.blockNumber() > firstBlock);
    mine();
    assertThat(sent.isDone()).isFalse();
    mine();

    assertThat(sent.get().blockNumber()).isEqualTo(firstBlock + 1);
    assertThat(Set.copyOf(proxy.broadcasts())).hasSize(1);
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void lostRequestsLostRepliesAndRateLimitsResendOnlyTheSameBytes() {
    List<FaultyProxy.Rule> faults =
        List.of(
            call -> Reply.DROP,
            Call::forwardAndDrop,
            call -> new Reply(429, "slow down"),
            call -> call.error(429, "Too Many Requests"),
            call -> new Reply(200, "<html>"),
            call -> new Reply(502, call.forward().body()));
    for (FaultyProxy.Rule fault : faults) {
      proxy.on(SEND, 2, fault);
      viaProxy.add().send();
    }
    assertThat(Set.copyOf(proxy.broadcasts())).hasSize(faults.size());
    assertThat(count()).isEqualTo(faults.size());
  }

  @Test
  void anErrorInUnknownWordsLeavesTheOutcomeUnknown() {
    proxy.set(
        call -> {
          if (call.is(SEND) && proxy.broadcasts().size() == 1) {
            call.forward();
            return call.error(-32000, "relay 7 went away");
          }
          return call.is("eth_getTransactionByHash") ? call.result("null") : call.forward();
        });
    viaProxy.add().send();
    proxy.on(SEND, call -> call.error(-32000, "unknown transaction type"));
    assertThat(
            assertThrows(
                OutcomeUnknownException.class, () -> viaProxy.add().withOptions(IMPATIENT).send()))
        .hasMessageThat()
        .contains("unknown transaction type");
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aNodeThatAnswersWithItsOwnTroubleOrALongPauseIsLeft() {
    FaultyProxy.Rule pause =
        call -> {
          call.exchange().getResponseHeaders().add("Retry-After", "3600");
          return call.is(SEND) ? new Reply(429, "later") : call.forward();
        };
    for (FaultyProxy.Rule trouble :
        List.of(call -> call.error(-32603, "upstream unavailable"), pause)) {
      proxy.heal();
      try (EvmChain two =
          EvmChain.builder()
              .url(proxy.url())
              .url(local.url())
              .signer(LocalChain.signer(0))
              .connect()) {
        proxy.set(trouble);
        Vault.at(two, vault.address()).add().send();
      }
    }
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aRequestThatTimesOutMayStillArrive() {
    proxy.on(
        SEND,
        1,
        call -> {
          Thread.sleep(1200);
          return call.forward();
        });
    try (EvmChain hasty =
        EvmChain.builder()
            .url(proxy.url())
            .signer(LocalChain.signer(0))
            .requestTimeout(Duration.ofSeconds(1))
            .connect()) {
      Vault.at(hasty, vault.address()).add().send();
    }
    assertThat(Set.copyOf(proxy.broadcasts())).hasSize(1);
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void requestsFallOverToTheNextNodeOfTheSameChainOnly() {
    try (EvmChain two =
        EvmChain.builder()
            .url(proxy.url())
            .url(local.url())
            .signer(LocalChain.signer(0))
            .connect()) {
      proxy.set(
          call ->
              call.is(SEND)
                  ? call.forwardAndDrop()
                  : proxy.broadcasts().isEmpty() ? call.forward() : Reply.DROP);
      Vault.at(two, vault.address()).add().send();
    }
    assertThat(List.of(count(), nonce())).containsExactly(1L, 2L).inOrder();

    proxy.on("eth_chainId", call -> call.result("\"0x1\""));
    assertThat(
            assertThrows(
                RpcException.class,
                () -> EvmChain.builder().url(proxy.url()).url(local.url()).connect()))
        .hasMessageThat()
        .contains("different chains");
  }

  @Test
  void aNodeThatDoesNotYetShowANewContractIsWaitedFor() {
    proxy.on("eth_getCode", 8, call -> call.result("\"0x\""));
    Vault fresh = Vault.deploy(proxied, OWNER).send();
    fresh.add().send();
    assertThat(fresh.count().call()).isEqualTo(big(1));
  }

  @Test
  void aCallsOptionsBeatItsChains() {
    SendOptions chainWide =
        SendOptions.defaults().withGasLimit(90_000).withMaxFeePerGas(GWEI.multiply(TEN));
    try (EvmChain tuned =
        EvmChain.builder()
            .url(proxy.url())
            .signer(LocalChain.signer(0))
            .options(chainWide)
            .connect()) {
      Vault.at(tuned, vault.address())
          .add()
          .withOptions(SendOptions.defaults().withGasLimit(80_000))
          .send();
    }
    assertThat(TransactionDecoder.decode(proxy.broadcasts().get(0)).getGasLimit())
        .isEqualTo(big(80_000));
    assertThat(maxFee(proxy.broadcasts().get(0))).isEqualTo(GWEI.multiply(TEN));
  }
}
