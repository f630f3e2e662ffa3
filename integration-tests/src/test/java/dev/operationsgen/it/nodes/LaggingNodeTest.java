package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.FaultyProxy.Call;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Load balancers with a back end that is behind, and nodes that have pruned their past. */
class LaggingNodeTest extends BehindProxy {
  /** Anvils that start in one second have one genesis block, and would pass for one chain. */
  private final Bytes genesis = Bytes.utf8(UUID.randomUUID().toString()).keccak256();

  /** Like a real network, it does not know anvil's own methods. */
  private void real(FaultyProxy.Rule rule) {
    proxy.set(
        call -> {
          if (call.is("anvil_metadata") || call.is("hardhat_metadata")) {
            return call.error(-32601, "no such method");
          }
          return call.is("eth_getBlockByNumber") && call.param(0).asText().equals("0x0")
              ? call.result("{\"hash\":\"" + genesis + "\"}")
              : rule.apply(call);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"eth_estimateGas", "eth_call", "eth_getCode"})
  void noReadOrEstimateSeesABlockBeforeOurLastReceipt(String method) {
    AtomicInteger lagsFor = new AtomicInteger();
    real(
        call -> {
          if (call.is(SEND)) {
            lagsFor.set(3);
          }
          if (!call.is(method) || lagsFor.getAndDecrement() <= 0) {
            return call.forward();
          }
          long has = chain.blockNumber() - 1;
          String asked = call.param(1).asText("latest");
          if (!asked.startsWith("0x")) {
            return call.forwardWith(1, "0x" + Long.toHexString(has));
          }
          return Long.decode(asked) > has ? call.error(-32000, "header not found") : call.forward();
        });
    Vault fresh = Vault.deploy(proxied, OWNER).send();
    fresh.setLimit(OWNER, TEN).send();
    fresh.withdraw(big(3)).send();
    assertThat(fresh.limitOf(OWNER).call()).isEqualTo(big(7));
  }

  @Test
  void aResumedRunReadsNothingOlderThanItsJournalsLastWrite() {
    real(Call::forward);
    run(bundle -> bundle.execute(viaProxy.add()));
    real(
        call ->
            call.is("eth_blockNumber")
                ? call.result("\"0x1\"")
                : call.is("eth_call") && call.param(1).asText().equals("latest")
                    ? call.forwardWith(1, "0x1")
                    : call.forward());
    try (EvmChain next = EvmChain.connect(proxy.url(), LocalChain.signer(0))) {
      Vault again = Vault.at(next, vault.address());
      run(
          bundle -> {
            bundle.execute(again.add());
            assertThat(bundle.execute(again.count()).output()).isEqualTo(BigInteger.ONE);
          });
    }
  }

  @Test
  void aNodeThatTakesNoBlockForAnEstimateIsAskedWithoutOne() {
    real(
        call ->
            call.is("eth_estimateGas") && call.param(1).isTextual()
                ? call.error(-32602, "too many arguments, want at most 1")
                : call.forward());
    viaProxy.add().send();
    viaProxy.add().send();
    assertThat(count()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void anotherProgramsEqualBytesAreNotOurPayment(int blocksSince) {
    SendOptions flat =
        SendOptions.defaults()
            .withMaxFeePerGas(TEN.pow(10))
            .withMaxPriorityFeePerGas(TEN.pow(9))
            .withGasLimit(90_000);
    vault.add().withOptions(flat).send();
    IntStream.range(0, blocksSince).forEach(i -> mine());
    AtomicBoolean stale = new AtomicBoolean(true);
    real(
        call ->
            call.is("eth_getTransactionCount") && stale.getAndSet(false)
                ? call.result("\"0x1\"")
                : call.forward());
    viaProxy.add().withOptions(flat).send();
    assertThat(Set.copyOf(proxy.broadcasts())).hasSize(2);
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aBackEndThatIsStillOnAnOrphanedBlockDoesNotMakeOurReceiptAnothers() {
    mine();
    String orphan = chain.request("eth_getBlockByNumber", "0x2", false).toString();
    real(
        call -> {
          if (call.is(SEND) && proxy.broadcasts().size() == 1) {
            chain.request("anvil_rollback", 1);
          }
          return call.is("eth_getBlockByNumber") && call.param(0).asText().equals("0x2")
              ? call.result(orphan)
              : call.forward();
        });
    viaProxy.add().send();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aReorgThatPutsOurWriteAtTheHeightItWasPricedAtDoesNotSendItAgain() {
    mine();
    long priced = chain.blockNumber();
    proxy.on(
        SEND,
        1,
        call -> {
          chain.request("anvil_reorg", 1, List.of(List.of(call.param(0).asText(), 0)));
          return call.error(-32000, "nonce too low");
        });
    assertThat(viaProxy.add().send().blockNumber()).isEqualTo(priced);
    assertThat(count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pruned history unavailable", "Block with such an ID is pruned", ""})
  void aJournalRunsOnANodeThatHasPrunedTheBlocksItNames(String words) {
    run(bundle -> bundle.execute(viaProxy.add()));
    chain.request("anvil_mine", 150);
    proxy.on(
        "eth_getBlockByNumber",
        call ->
            !call.param(0).asText().matches("0x.")
                ? call.forward()
                : words.isEmpty() ? call.result("null") : call.error(-32000, words));
    run(bundle -> List.of(viaProxy.add(), viaProxy.add()).forEach(bundle::execute));
    assertThat(count()).isEqualTo(2);
  }
}
