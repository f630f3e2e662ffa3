package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.StepsFailedException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EventWatch;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold on each real node that {@code -Dnodes} names, with no proxy between. */
@ParameterizedClass
@MethodSource("kinds")
class EveryNodeTest {
  private static final Address ME = LocalChain.signer(0).address();
  private static final SendOptions BRIEF =
      SendOptions.defaults().withTimeout(Duration.ofMillis(700));

  @TempDir static Path home;
  private static DevNode node;

  @Parameter String kind;
  @TempDir Path folder;
  private EvmChain chain;
  private Vault vault;

  static List<String> kinds() {
    return List.of(System.getProperty("nodes", "anvil").split(",", -1));
  }

  @BeforeParameterizedClassInvocation
  static void start(String kind) throws Exception {
    node = DevNode.start(kind, home);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    node.close();
  }

  @BeforeEach
  void deploy() {
    chain = EvmChain.connect(node.url(), LocalChain.signer(0));
    vault = Vault.deploy(chain, ME).send();
  }

  @AfterEach
  void disconnect() {
    node.setMining(chain, true);
    chain.close();
  }

  private void run(Consumer<Bundle> script) {
    try (Bundle bundle = Bundle.journaled(folder.resolve("j"))) {
      script.accept(bundle);
    }
  }

  private WriteCall<?> deposit() {
    return vault.deposit().withValue(BigInteger.TEN);
  }

  private long held() {
    return chain.balanceOf(vault.address()).longValueExact();
  }

  private static Address payee(int number) {
    return Address.of("0x%040x".formatted(4_096 + number));
  }

  @Test
  void manyWritesLandInOrderOnceAndAreReadAtOnceAndAsEvents() {
    List<Integer> numbers = IntStream.range(0, 20).boxed().toList();
    for (int i = 0; i < 2; i++) {
      run(
          bundle ->
              bundle.executeAll(
                  numbers.stream()
                      .map(n -> vault.setLimit(payee(n), BigInteger.valueOf(n)))
                      .toList()));
    }
    assertThat(
            chain.callAll(numbers.stream().map(n -> vault.limitOf(payee(n))).toList()).stream()
                .map(BigInteger::intValue)
                .toList())
        .isEqualTo(numbers);
    assertThat(
            vault.events(Vault.LIMIT_SET_EVENT).list().stream()
                .skip(1)
                .map(log -> log.event().limit().intValue())
                .toList())
        .isEqualTo(numbers);
  }

  @Test
  void aWriteThatNeedsAnEarlierOneWaitsForItAndOneThatRevertsFailsAlone() {
    List<WriteCall<?>> writes =
        List.of(
            vault.setLimit(ME, BigInteger.TWO),
            vault.withdraw(BigInteger.ONE),
            vault.withdraw(BigInteger.TEN),
            deposit());
    StepsFailedException failed =
        assertThrows(StepsFailedException.class, () -> run(bundle -> bundle.executeAll(writes)));
    assertThat(failed.finished().keySet()).containsExactly(0, 1, 3);
    assertThat(failed)
        .hasMessageThat()
        .containsMatch("(?s)at index 2; those at 0-1, 3 finished.*LimitExceeded");
    assertThat(vault.limitOf(ME).call()).isEqualTo(BigInteger.ONE);
  }

  @Test
  void revertsHaveTheirDataFromAnEstimateACallAndABlock() {
    SendOptions fixedGas = SendOptions.defaults().withGasLimit(90_000);
    for (SendOptions options : List.of(SendOptions.defaults(), fixedGas)) {
      RevertException revert =
          assertThrows(
              RevertException.class,
              () -> vault.withdraw(BigInteger.TEN).withOptions(options).send());
      assertThat(revert.error(Vault.LIMIT_EXCEEDED_ERROR)).isPresent();
      assertThat(revert.transactionHash().isPresent()).isEqualTo(options.equals(fixedGas));
    }
    assertThat(assertThrows(RevertException.class, () -> vault.check(BigInteger.ONE).call()))
        .hasMessageThat()
        .contains("one is not allowed");
    assertThat(assertThrows(RevertException.class, () -> vault.check(BigInteger.TWO).call()).data())
        .isEqualTo(Bytes.EMPTY);
  }

  @Test
  void aLackOfFundsIsARefusalAndLeavesNoGap() {
    SendOptions fixedGas = SendOptions.defaults().withGasLimit(90_000);
    WriteCall<?> tooMuch = vault.deposit().withValue(BigInteger.TEN.pow(30)).withOptions(fixedGas);
    StepsFailedException failed =
        assertThrows(
            StepsFailedException.class,
            () -> run(bundle -> bundle.executeAll(List.of(deposit(), tooMuch, deposit()))));
    assertThat(failed).hasCauseThat().isInstanceOf(TransactionRefusedException.class);
    deposit().send();
    assertThat(held()).isEqualTo(30);
  }

  @Test
  void writesThatWaitInThePoolAreTakenUp() {
    node.setMining(chain, false);
    List<WriteCall<?>> writes = Collections.nCopies(3, deposit().withOptions(BRIEF));
    for (int i = 0; i < 2; i++) {
      assertThat(
              assertThrows(
                  StepsFailedException.class, () -> run(bundle -> bundle.executeAll(writes))))
          .hasCauseThat()
          .isInstanceOf(OutcomeUnknownException.class);
    }
    chain.request("evm_mine");
    node.setMining(chain, true);
    run(bundle -> bundle.executeAll(Collections.nCopies(3, deposit())));
    assertThat(held()).isEqualTo(30);
  }

  @Test
  void aWalletsSpeedUpCountsAsTheWrite() {
    String nonce = chain.request("eth_getTransactionCount", ME, "latest").asText();
    node.setMining(chain, false);
    assertThrows(
        OutcomeUnknownException.class,
        () -> run(bundle -> bundle.execute(deposit().withOptions(BRIEF))));
    chain.request(
        "eth_sendTransaction",
        Map.of(
            "from",
            ME,
            "to",
            vault.address(),
            "nonce",
            nonce,
            "data",
            deposit().prepare().data(),
            "value",
            "0xa",
            "gas",
            "0x10000",
            "maxFeePerGas",
            "0xdf8475800",
            "maxPriorityFeePerGas",
            "0x6fc23ac00"));
    chain.request("evm_mine");
    node.setMining(chain, true);
    run(bundle -> bundle.execute(deposit()));
    assertThat(held()).isEqualTo(10);
  }

  @Test
  void writesAndReadsGoOnAfterARollbackThroughAnotherConnection() {
    try (EvmChain other = EvmChain.connect(node.url())) {
      String snapshot = other.request("evm_snapshot").asText();
      deposit().send();
      other.request("evm_revert", snapshot);
    }
    assertThat(held()).isEqualTo(0);
    deposit().send();
    assertThat(held()).isEqualTo(10);
  }

  @Test
  void eventsAreFollowedAsTheyCome() throws Exception {
    List<BigInteger> limits = new CopyOnWriteArrayList<>();
    long now = chain.blockNumber();
    try (EventWatch watch =
        vault
            .events(Vault.LIMIT_SET_EVENT)
            .fromBlock(now + 1)
            .toBlock(now + 2)
            .follow(log -> limits.add(log.event().limit()))) {
      List.of(BigInteger.ONE, BigInteger.TWO, BigInteger.TEN)
          .forEach(limit -> vault.setLimit(ME, limit).send());
      watch.await();
    }
    assertThat(limits).containsExactly(BigInteger.ONE, BigInteger.TWO).inOrder();
  }
}
