package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy.Call;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.StepsFailedException;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.TransactionDecoder;

/** Many writes at once, before pools and sequencers of several kinds. */
class ExecuteAllTest extends BehindProxy {
  private static final SendOptions BRIEF =
      SendOptions.defaults().withTimeout(Duration.ofMillis(700));

  private List<WriteCall<Void>> adds(int count) {
    return Collections.nCopies(count, viaProxy.add());
  }

  private static long nonceOf(String raw) {
    return TransactionDecoder.decode(raw).getNonce().longValueExact();
  }

  private static boolean isWriteAt(Call call, long nonce) {
    String raw = call.param(0).asText();
    return nonceOf(raw) == nonce && !TransactionDecoder.decode(raw).getData().isEmpty();
  }

  private long mined() {
    return Long.decode(chain.request("eth_getTransactionCount", OWNER, "latest").asText());
  }

  private StepsFailedException fails(List<? extends Step<WriteOutput>> writes) {
    return assertThrows(StepsFailedException.class, () -> run(bundle -> bundle.executeAll(writes)));
  }

  @Test
  void fortyWritesAreOnDiskBeforeTheFirstLeavesAndLandInOneBlockInOrder() throws Exception {
    automine(false);
    AtomicInteger onDisk = new AtomicInteger();
    proxy.on(
        SEND,
        1,
        call -> {
          onDisk.set(Files.readString(journal()).split("\"type\":\"signed\"", -1).length - 1);
          return call.forward();
        });
    Future<List<Report<WriteOutput>>> done =
        inBackground(
            () -> {
              try (Bundle bundle = Bundle.journaled(journal())) {
                return bundle.executeAll(
                    LongStream.range(0, 40)
                        .mapToObj(n -> viaProxy.setLimit(ALICE, big(n)))
                        .toList());
              }
            });
    awaitPooled(40);
    mine();
    List<Receipt> receipts =
        done.get().stream().map(report -> report.output().receipt().orElseThrow()).toList();
    assertThat(onDisk.get()).isEqualTo(40);
    assertThat(receipts.stream().map(Receipt::blockNumber).distinct().toList()).hasSize(1);
    assertThat(receipts.stream().map(receipt -> receipt.logs().get(0).logIndex()).toList())
        .isInStrictOrder();
    assertThat(vault.limitOf(ALICE).call()).isEqualTo(big(39));
  }

  @Test
  void aPoolThatTakesFourAtATimeGetsAllInTheEnd() {
    chain.request("evm_setIntervalMining", 1);
    proxy.on(
        SEND,
        call ->
            nonceOf(call.param(0).asText()) >= mined() + 4
                ? call.error(-32000, "txpool is full")
                : call.forward());
    run(bundle -> bundle.executeAll(adds(10)));
    assertThat(List.of(count(), nonce())).containsExactly(10L, 11L).inOrder();
  }

  @Test
  void aSequencerWithoutAPoolGetsThemOneByOneAlsoFromABatchInReverse() {
    proxy.on(
        SEND,
        call ->
            nonceOf(call.param(0).asText()) > mined()
                ? call.error(-32000, "nonce too high")
                : call.forward());
    proxy.onBatch(
        batch -> {
          ArrayNode reversed = Project.JSON.createArrayNode();
          batch.json().forEach(each -> reversed.insert(0, each));
          return proxy.answerEach(new Call(reversed, batch.target(), batch.exchange()));
        });
    run(bundle -> bundle.executeAll(adds(5)));
    assertThat(List.of(count(), nonce())).containsExactly(5L, 6L).inOrder();
  }

  @Test
  void moreThanAPoolQueuesAreNeverOfferedAtOnce() {
    AtomicLong furthest = new AtomicLong();
    automine(false);
    proxy.set(
        call -> {
          if (call.is(SEND)) {
            furthest.accumulateAndGet(nonceOf(call.param(0).asText()) - mined(), Math::max);
          } else if (call.is("eth_blockNumber")) {
            mine();
          }
          return call.forward();
        });
    Bundle.inMemory().executeAll(adds(70));
    assertThat(furthest.get()).isEqualTo(63);
    assertThat(count()).isEqualTo(70);
  }

  @Test
  void aRefusalInTheMiddleIsCancelledSoThatTheRestPassAndTheNextRunSendsIt() {
    proxy.on(
        SEND,
        call ->
            isWriteAt(call, 3) ? call.error(-32000, "exceeds block gas limit") : call.forward());
    StepsFailedException failed = fails(adds(5));
    assertThat(failed.finished().keySet()).containsExactly(0, 1, 3, 4);
    assertThat(failed.failures().get(2)).isInstanceOf(TransactionRefusedException.class);
    assertThat(List.of(count(), mined())).containsExactly(4L, 6L).inOrder();
    run(bundle -> adds(5).forEach(bundle::execute));
    assertThat(count()).isEqualTo(5);
  }

  @Test
  void whereTheCancellationIsRefusedTooTheRestAreUnknownUntilTheNextRun() {
    proxy.on(
        SEND,
        call ->
            nonceOf(call.param(0).asText()) == 2
                ? call.error(-32000, "transaction underpriced")
                : call.forward());
    StepsFailedException failed = fails(adds(3));
    assertThat(failed.finished().keySet()).containsExactly(0);
    assertThat(failed).hasCauseThat().hasMessageThat().contains("waits for nonce 2");
    proxy.heal();
    run(bundle -> bundle.executeAll(adds(3)));
    assertThat(List.of(count(), nonce())).containsExactly(3L, 4L).inOrder();
  }

  @Test
  void theGapOfARefusedWriteThatIsLeftOutIsFilled() {
    List<WriteCall<Void>> writes =
        List.of(viaProxy.setLimit(ALICE, TEN), viaProxy.add(), viaProxy.add());
    proxy.on(
        SEND,
        call ->
            nonceOf(call.param(0).asText()) == 1
                ? call.error(-32000, "transaction underpriced")
                : call.forward());
    assertThat(fails(writes).finished()).isEmpty();
    proxy.heal();
    run(bundle -> bundle.executeAll(writes.subList(1, 3)));
    assertThat(List.of(count(), nonce())).containsExactly(2L, 4L).inOrder();
  }

  @Test
  void aGapThatIsNotTheJournalsIsNamedAndTheNextTransactionFillsIt() {
    proxy.on("eth_getTransactionCount", 1, call -> call.result("\"0x2\""));
    assertThat(fails(List.of(viaProxy.add().withOptions(BRIEF))))
        .hasMessageThat()
        .contains("waits for nonce 1, which the next");
    vault.setLimit(ALICE, TEN).send();
    run(bundle -> bundle.executeAll(adds(1)));
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void writesThatWereAllRefusedCostNothingAndKeepTheirNoncesIfTheFirstIsLeftOut() {
    List<WriteCall<Void>> writes =
        List.of(viaProxy.setLimit(ALICE, TEN), viaProxy.add(), viaProxy.add());
    proxy.on(SEND, call -> call.error(-32000, "transaction underpriced"));
    assertThat(fails(writes).failures()).hasSize(3);
    assertThat(proxy.broadcasts()).hasSize(3);
    proxy.heal();
    run(bundle -> bundle.executeAll(writes.subList(1, 3)));
    assertThat(List.of(count(), nonce())).containsExactly(2L, 4L).inOrder();
    assertThat(vault.limitOf(ALICE).call()).isEqualTo(BigInteger.ZERO);
  }

  @Test
  void whatTheFundsDoNotCoverTogetherIsNotLeftInThePool() {
    BigInteger ether = TEN.pow(18);
    chain.request(
        "anvil_setBalance", OWNER, "0x" + ether.multiply(big(25)).divide(TEN).toString(16));
    List<WriteCall<?>> deposits =
        Collections.nCopies(
            4,
            viaProxy
                .deposit()
                .withValue(ether)
                .withOptions(SendOptions.defaults().withGasLimit(60_000)));
    assertThat(fails(deposits).finished().keySet()).containsExactly(0, 1);
    assertThat(nonce()).isEqualTo(3);
    chain.request("anvil_setBalance", OWNER, "0x" + ether.multiply(TEN).toString(16));
    run(bundle -> bundle.executeAll(deposits));
    assertThat(chain.balanceOf(vault.address())).isEqualTo(ether.multiply(big(4)));
    assertThat(nonce()).isEqualTo(5);
  }

  @Test
  void aStuckFirstNonceIsBumpedAlone() {
    SendOptions capped =
        SendOptions.defaults().withFeeCap(TEN.pow(12)).withBumpAfter(Duration.ofMillis(50));
    proxy.on(
        SEND,
        call ->
            call.param(0).asText().equals(proxy.broadcasts().get(0))
                ? call.result("\"0x\"")
                : call.forward());
    List<WriteCall<Void>> writes =
        List.of(
            viaProxy.add().withOptions(capped),
            viaProxy.add().withOptions(capped.withMaxFeePerGas(TEN.pow(11))));
    run(bundle -> bundle.executeAll(writes));
    assertThat(proxy.broadcasts().stream().distinct().filter(raw -> nonceOf(raw) == 2).toList())
        .hasSize(1);
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void nothingIsSignedBehindAnUnknownOutcome() {
    automine(false);
    List<WriteCall<?>> writes =
        List.of(viaProxy.setLimit(OWNER, TEN).withOptions(BRIEF), viaProxy.withdraw(TEN));
    assertThat(fails(writes).failures().get(1)).hasMessageThat().contains("was not signed");
    mine();
    automine(true);
    run(bundle -> bundle.executeAll(writes));
    assertThat(nonce()).isEqualTo(3);
  }

  @Test
  void writesForAMultisigArePreparedInOrderBesideThoseThatAreSent() {
    Vault theirs = vaultAsAlice();
    run(
        bundle -> {
          bundle.executeAll(
              List.of(theirs.setLimit(BOB, TEN), theirs.add(), theirs.transferOwnership(BOB)));
          assertThat(bundle.prepared().stream().map(PreparedWrite::operationId).toList())
              .containsExactly("vault:set-limit", "vault:transfer-ownership")
              .inOrder();
        });
    assertThat(count()).isEqualTo(1);
  }
}
