package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy.Call;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.EventLog;
import dev.operationsgen.runtime.evm.EventQuery;
import dev.operationsgen.runtime.evm.EventWatch;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.SendOptions;
import fixtures.v1_0_0.operations.vault.Vault;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries and watches before nodes that limit, cut and lose their answers. */
class EventSearchTest extends BehindProxy {
  private static final String LOGS = "eth_getLogs";

  private EventQuery<Vault.LimitSetEvent> query() {
    return viaProxy.events(Vault.LIMIT_SET_EVENT).where(Vault.LimitSetEvent.WHO, BOB);
  }

  private void set(long... limits) {
    LongStream.of(limits).forEach(limit -> vault.setLimit(BOB, big(limit)).send());
  }

  private static List<Long> limits(List<EventLog<Vault.LimitSetEvent>> logs) {
    return logs.stream().map(log -> log.event().limit().longValueExact()).toList();
  }

  private static long width(Call call) {
    return Long.decode(call.param(0).path("toBlock").asText("0"))
        - Long.decode(call.param(0).path("fromBlock").asText("0"))
        + 1;
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 413, 500, 504, 0})
  void aRangeThatGetsNoAnswerIsNarrowed(int status) {
    set(1, 2, 3);
    chain.request("anvil_mine", 20);
    set(4);
    proxy.on(
        LOGS,
        call ->
            width(call) <= 3
                ? call.forward()
                : status == 200
                    ? call.error(-32005, "query returned more than 10000 results")
                    : new Reply(status, "too large"));
    assertThat(limits(query().list())).containsExactly(1L, 2L, 3L, 4L).inOrder();
    assertThat(limits(query().fromBlock(3).toBlock(4).list())).containsExactly(2L, 3L).inOrder();
  }

  @Test
  void aNodeThatLagsCannotCutTheNewestBlocksOff() {
    set(1, 2);
    String newest = chain.request("eth_getBlockByNumber", "latest", false).path("hash").asText();
    AtomicInteger lagsFor = new AtomicInteger(2);
    proxy.on(
        LOGS,
        call -> {
          if (!call.param(0).has("blockHash")) {
            return call.result("[]");
          }
          boolean lacks =
              call.param(0).path("blockHash").asText().equals(newest)
                  && lagsFor.getAndDecrement() > 0;
          return lacks ? call.error(-32000, "no such thing") : call.forward();
        });
    assertThat(limits(query().list())).containsExactly(1L, 2L).inOrder();
    lagsFor.set(Integer.MAX_VALUE);
    assertThrows(RpcException.class, query()::list);
  }

  @Test
  void aNodeThatKnowsOnlyRangesIsAskedForThose() {
    set(1, 2);
    proxy.on(
        LOGS,
        call ->
            call.param(0).has("blockHash") ? call.error(-32602, "invalid params") : call.forward());
    assertThat(limits(query().list())).containsExactly(1L, 2L).inOrder();
  }

  @Test
  void prunedBlocksFailAtOnceAndALaterStartWorks() throws Exception {
    chain.request("anvil_mine", 40);
    set(1);
    AtomicInteger refusals = new AtomicInteger();
    proxy.on(
        LOGS,
        call ->
            Long.decode(call.param(0).path("fromBlock").asText("99")) < 10
                    && refusals.incrementAndGet() > 0
                ? call.error(4444, "pruned history unavailable")
                : call.forward());
    assertThat(assertThrows(RpcException.class, query()::list))
        .hasMessageThat()
        .contains("fromBlock");
    assertThat(refusals.get()).isAtMost(2);
    assertThat(limits(query().fromBlock(10).list())).containsExactly(1L);
    try (EventWatch watch = query().follow(log -> {})) {
      assertThrows(RpcException.class, watch::await);
    }
  }

  @Test
  void aLogThatCannotBeDecodedIsNamedOrHandedOver() {
    set(1, 2, 3);
    String second =
        vault.events(Vault.LIMIT_SET_EVENT).list().get(2).log().transactionHash().toHex();
    proxy.on(
        LOGS,
        call ->
            new Reply(200, call.forward().body().replace("\"0x%064x\"".formatted(2), "\"0x02\"")));
    assertThat(assertThrows(AbiDecodingException.class, query()::list))
        .hasMessageThat()
        .containsMatch("of block 3, in transaction " + second + ".*onUndecodable");
    List<Log> bad = new ArrayList<>();
    assertThat(limits(query().onUndecodable(bad::add).list())).containsExactly(1L, 3L).inOrder();
    assertThat(bad.stream().map(Log::blockNumber).toList()).containsExactly(3L);
  }

  @Test
  void aLogMayLackItsLastPaddingButNoByteOfItsValue() {
    Log log = vault.label("blue", List.of(1, 2), 5).send().logs().get(0);
    assertThat(
            Vault.LABELLED_EVENT.decode(log.topics(), log.data().slice(0, 68)).orElseThrow().note())
        .isEqualTo("blue");
    assertThrows(
        AbiDecodingException.class,
        () -> Vault.LABELLED_EVENT.decode(log.topics(), log.data().slice(0, 67)));
  }

  @Test
  void aWatchDeliversEachConfirmedLogOnceThroughAnOutageAndAReorg() throws Exception {
    List<EventLog<Vault.LimitSetEvent>> seen = new CopyOnWriteArrayList<>();
    SendOptions three = SendOptions.defaults().withConfirmations(3);
    try (EvmChain careful = EvmChain.builder().url(proxy.url()).options(three).connect();
        EventWatch watch =
            Vault.at(careful, vault.address())
                .events(Vault.LIMIT_SET_EVENT)
                .fromBlock(2)
                .toBlock(5)
                .follow(seen::add)) {
      set(1, 2, 99);
      eventually(() -> seen.size() == 1);
      proxy.set(call -> call.error(-32000, "so it goes"));
      int before = proxy.requests();
      chain.request("anvil_reorg", 1, List.of());
      set(3);
      chain.request("anvil_mine", 2);
      eventually(() -> proxy.requests() > before + 1);
      proxy.heal();
      watch.await();
    }
    assertThat(limits(seen)).containsExactly(1L, 2L, 3L).inOrder();
  }

  @Test
  void aHandlersFailureEndsTheWatchAndIsThrownOnceAndAClosedWatchDeliversNothing()
      throws Exception {
    set(1, 2);
    AtomicInteger calls = new AtomicInteger();
    try (EventWatch watch =
        query()
            .follow(
                log -> {
                  calls.incrementAndGet();
                  throw new RpcException("the handler's own", null);
                })) {
      assertThat(assertThrows(RpcException.class, watch::await)).hasMessageThat().contains("own");
    }
    EventWatch closed = query().fromBlock(4).follow(log -> calls.incrementAndGet());
    closed.close();
    set(3);
    closed.await();
    assertThat(calls.get()).isEqualTo(1);
  }
}
