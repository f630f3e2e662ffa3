package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.solana.ProgramException;
import dev.operationsgen.runtime.solana.SolanaOptions;
import dev.operationsgen.runtime.testing.LocalSolana;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A transaction is signed anew only once its old bytes are proved dead. */
class ExactlyOnceTest extends OnSolana {
  private static final String SEND = "sendTransaction";
  private static final SolanaOptions BRIEFLY =
      SolanaOptions.defaults().withTimeout(Duration.ofMillis(300));

  private String pay(SolanaOptions options) {
    return run(
        bundle ->
            bundle
                .execute(chain.transfer(ALICE, SOL).withOptions(options))
                .output()
                .receipt()
                .orElseThrow()
                .signature());
  }

  private String pay() {
    return pay(SolanaOptions.defaults());
  }

  private OutcomeUnknownException unknown() {
    return assertThrows(OutcomeUnknownException.class, () -> pay(BRIEFLY));
  }

  /** Returns the signature of a payment that waits in the node. */
  private String leaveOpen() {
    control("configure", Map.of("holds", true));
    String signature = unknown().hashes().get(0);
    control("configure", Map.of("holds", false));
    return signature;
  }

  private void assertPaid(int times) {
    assertThat(local.chain().balanceOf(ALICE)).isEqualTo(times * SOL);
  }

  @Test
  void equalStepsUnderOneBlockhashStayTwo() {
    control("configure", Map.of("holds", true));
    AtomicInteger sent = new AtomicInteger();
    proxy.on(
        SEND,
        call -> {
          FaultyProxy.Reply reply = call.forward();
          if (sent.incrementAndGet() == 2) {
            control("release");
          }
          return reply;
        });

    run(
        bundle ->
            bundle.executeAll(List.of(chain.transfer(ALICE, SOL), chain.transfer(ALICE, SOL))));

    assertPaid(2);
  }

  @Test
  void aLostReplyOrARefusalProvesNothing() {
    proxy.on(SEND, FaultyProxy.Call::forwardAndDrop);
    pay();
    proxy.on(
        SEND,
        call -> {
          call.forward();
          return call.error(-32002, "Transaction simulation failed: Blockhash not found");
        });
    chain.transfer(ALICE, SOL).send();

    assertPaid(2);
  }

  @Test
  void theSameBytesAreSentAgainWhileTheyLive() {
    String signature = leaveOpen();
    control("dropPending");
    control("mine", 150);

    assertThat(pay()).isEqualTo(signature);
    assertPaid(1);
  }

  @Test
  void deadBytesAreSignedAnew() {
    String signature = leaveOpen();
    control("mine", 151);

    assertThat(pay()).isNotEqualTo(signature);
    control("release");
    assertPaid(1);
  }

  @Test
  void anExpiryThatIsNotFinalIsNoProof() {
    leaveOpen();
    control("mine", 160);
    control("configure", Map.of("finalizeAfter", 32));

    unknown();
    assertPaid(0);
  }

  private String landAndExpire() {
    String signature = leaveOpen();
    control("release");
    control("mine", 500);
    return signature;
  }

  @Test
  void aNodeWithoutTheHistoryLeavesItUnknown() {
    String signature = landAndExpire();
    control("configure", Map.of("prunedBefore", chain.request("getSlot").asLong()));
    assertThat(unknown()).hasMessageThat().contains("history does not reach back");

    // Long-term storage claims all history, and gives its own failure as "not found".
    proxy.on("getFirstAvailableBlock", call -> call.result("0"));
    unknown();
    proxy.on("minimumLedgerSlot", call -> call.error(-32601, "Method not found"));
    unknown();
    control("configure", Map.of("prunedBefore", 0));
    assertThat(pay()).isEqualTo(signature);
    assertPaid(1);
  }

  @Test
  void aNodeWithAGapInItsLedgerLeavesItUnknown() {
    String signature = landAndExpire();
    long slot =
        chain.request("getSignatureStatuses", List.of(signature)).at("/value/0/slot").asLong();
    control("configure", Map.of("lostSlot", slot));
    assertThat(unknown()).hasMessageThat().contains("does not show every block");
    assertPaid(1);
  }

  @Test
  void aNodeThatIsBehindLeavesItUnknown() {
    long slot = chain.request("getSlot").asLong();
    landAndExpire();
    proxy.on(
        "getSignatureStatuses",
        call -> call.result("{\"context\": {\"slot\": " + slot + "}, \"value\": [null]}"));

    assertThat(unknown()).hasMessageThat().contains("the node is behind");
    assertPaid(1);
  }

  @Test
  void aFailureCountsOnlyOnceItIsFinal() {
    leaveOpen();
    local
        .chain()
        .transfer(LocalSolana.keypair(2).publicKey(), chain.balanceOf(PAYER.publicKey()) - SOL / 2)
        .send();
    control("configure", Map.of("finalizeAfter", 32));
    control("release");
    assertThat(unknown()).hasMessageThat().contains("which is only confirmed");

    control("mine", 32);
    assertThat(assertThrows(ProgramException.class, this::pay).signature()).isPresent();
    control("configure", Map.of("finalizeAfter", 0));
    local.fund(PAYER.publicKey(), SOL);
    pay();
    assertPaid(1);
  }

  @Test
  void itWaitsForTheCommitmentThatIsWanted() {
    control("configure", Map.of("finalizeAfter", 32));
    assertThrows(OutcomeUnknownException.class, () -> pay(BRIEFLY.withFinalized(true)));
    pay();
    assertPaid(1);
  }

  @Test
  void aJournalRefusesAnotherClusterAndAChangedPayment() {
    pay();
    assertThrows(
        DivergenceException.class,
        () -> run(bundle -> bundle.execute(chain.transfer(ALICE, 2 * SOL))));
    try (LocalSolana other = LocalSolana.start()) {
      assertThat(
              assertThrows(
                  JournalException.class,
                  () -> run(bundle -> bundle.execute(other.chain().transfer(ALICE, SOL)))))
          .hasMessageThat()
          .contains("its genesis was");
    }
    assertPaid(1);
  }
}
