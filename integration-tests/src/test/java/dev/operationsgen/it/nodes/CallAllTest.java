package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.RevertException;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many reads at once, before nodes that treat batches in several ways. */
class CallAllTest extends BehindProxy {
  private void readsAreRight(int count) {
    vault.setLimit(ALICE, TEN).send();
    List<Address> who =
        IntStream.range(0, count)
            .mapToObj(i -> i % 7 == 3 ? ALICE : Address.of("0x%040x".formatted(i)))
            .toList();
    assertThat(proxied.callAll(who.stream().map(viaProxy::limitOf).toList()))
        .isEqualTo(who.stream().map(each -> each.equals(ALICE) ? TEN : BigInteger.ZERO).toList());
  }

  @Test
  void fiveHundredReadsTakeAFewRequestsAtOneBlock() {
    Set<String> blocks = ConcurrentHashMap.newKeySet();
    proxy.on(
        "eth_call",
        call -> {
          if (blocks.add(call.param(1).asText())) {
            vault.setLimit(ALICE, BigInteger.ONE).send();
          }
          return call.forward();
        });
    readsAreRight(500);
    assertThat(blocks).hasSize(1);
    assertThat(proxy.requests()).isAtMost(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"status", "error", "first", "cut", "rest", "none", "reversed"})
  void aNodeMayCapRefuseOrReorderABatch(String way) {
    String error =
        "{\"jsonrpc\":\"2.0\",\"id\":%s,\"error\":{\"code\":-32600,\"message\":\"batch too large\"}}";
    proxy.onBatch(
        batch -> {
          Reply whole = proxy.answerEach(batch);
          List<String> each = new ArrayList<>();
          Project.JSON.readTree(whole.body()).forEach(reply -> each.add(reply.toString()));
          if (each.size() <= 10 && !way.equals("none")) {
            return whole;
          }
          switch (way) {
            case "cut" -> each.subList(10, each.size()).clear();
            case "rest" ->
                IntStream.range(10, each.size())
                    .forEach(i -> each.set(i, error.formatted(batch.json().get(i).get("id"))));
            case "reversed" -> Collections.reverse(each);
            default -> {
              return way.equals("status")
                  ? new Reply(413, "")
                  : new Reply(
                      200,
                      way.equals("first")
                          ? "[" + error.formatted(batch.json().get(0).get("id")) + "]"
                          : error.formatted("null"));
            }
          }
          return new Reply(200, each.toString());
        });
    readsAreRight(60);
    assertThat(proxy.requests()).isAtMost(way.equals("none") ? 62 : 16);
    Bundle.inMemory().executeAll(Collections.nCopies(12, viaProxy.add()));
    assertThat(count()).isEqualTo(12);
  }

  @Test
  void aRateLimitInsideABatchIsWaitedOut() {
    AtomicInteger calls = new AtomicInteger();
    proxy.on(
        "eth_call",
        call ->
            calls.incrementAndGet() % 5 == 0
                ? call.error(429, "Too many requests")
                : call.forward());
    readsAreRight(60);
  }

  @Test
  void aWeb3jServiceCarriesBatchesToo() {
    proxied.close();
    proxied = EvmChain.connect(new org.web3j.protocol.http.HttpService(proxy.url()));
    viaProxy = Vault.at(proxied, vault.address());
    readsAreRight(60);
    assertThat(proxy.requests()).isAtMost(5);
  }

  @Test
  void aFailureNamesItsRead() {
    RevertException revert =
        assertThrows(
            RevertException.class,
            () -> chain.callAll(List.of(vault.check(TEN), vault.check(BigInteger.ONE))));
    assertThat(revert)
        .hasMessageThat()
        .startsWith("read 1, Vault.check(divisor=1) at " + vault.address());
    assertThat(revert.reason().toString()).contains("one is not allowed");
    assertThat(
            assertThrows(
                NoCodeException.class,
                () -> chain.callAll(List.of(vault.count(), Vault.at(chain, BOB).count()))))
        .hasMessageThat()
        .startsWith("read 1, Vault.count()");
    try (EvmChain other =
        EvmChain.builder().url(local.url()).selector(ChainSelector.of("5")).connect()) {
      assertThrows(IllegalArgumentException.class, () -> other.callAll(List.of(vault.count())));
    }
  }
}
