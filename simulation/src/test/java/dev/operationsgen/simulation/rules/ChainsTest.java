package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.simulation.world.Trouble;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Which chains a journal takes, and what it keeps of their transactions. */
class ChainsTest extends Scenario {
  @Test
  void aRunThatStartsOnAnotherChainIsRefusedUntilItIsCorrectedOrHasLeave() {
    killed(bundle -> bundle.execute(a.pay(7, 1)));
    for (int i = 0; i < 2; i++) {
      assertThat(refused(bundle -> bundle.execute(far.pay(7, 1))))
          .contains("pointed at the wrong network");
    }
    assertEndsWith(bundle -> bundle.execute(a.pay(7, 1)), "7:1");
    assertEndsWith(
        bundle -> List.of(far, a).forEach(coin -> bundle.execute(coin.pay(7, 1), LEAVE)),
        "7:1",
        "7:1");
  }

  @Test
  void aChainThatWasResetStopsTheWholeRunUntilTheJournalIsDeleted() {
    Step<Void> hidingItsChain = sequence("s", steps -> steps.execute(a.pay(7, 1)));
    run(bundle -> bundle.execute(hidingItsChain));
    String journal = disk.text(JOURNAL);
    world.chain(0).reset();
    run(
        bundle -> {
          assertThat(assertThrows(JournalException.class, () -> bundle.execute(hidingItsChain)))
              .hasMessageThat()
              .contains(
                  "delete it only if all of its chains, [" + a.chain().selector() + "], are gone");
          assertThrows(JournalException.class, () -> bundle.execute(far.pay(7, 1)));
        });
    assertThat(disk.text(JOURNAL)).isEqualTo(journal);
    disk.replace(JOURNAL, null);
    assertEndsWith(bundle -> bundle.execute(hidingItsChain), "7:1");
  }

  @Test
  void aChainWhoseNodeWasDownIsKnownToTheNextRunAndCheckedByTheOneAfter() {
    world.setTrouble(0, Trouble.DOWN);
    Consumer<Bundle> script = bundle -> bundle.execute(a.pay(7, 1));
    run(bundle -> orElse(() -> script.accept(bundle), () -> bundle.execute(far.price(0))));
    world.heal();
    run(bundle -> bundle.execute(a.price(0)));
    world.chain(0).reset();
    assertThrows(JournalException.class, () -> run(script));
  }

  private String lose(Bundle bundle, Step<?> write) {
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    String hash =
        assertThrows(OutcomeUnknownException.class, () -> bundle.execute(write, LEAVE)).hash();
    world.heal();
    return hash;
  }

  @Test
  void aTransactionThatIsTakenUpDoesNotWaitBehindALostOne() {
    List<String> hashes = new ArrayList<>();
    assertThat(
            logOf(
                () ->
                    run(
                        bundle -> {
                          world.setTrouble(0, Trouble.LOSES_REQUESTS);
                          orElse(
                              () -> bundle.execute(a.pay(7, 1)),
                              () -> hashes.add(lose(bundle, a.pay(8, 1))));
                          assertThat(bundle.unresolved()).hasSize(2);
                        })))
        .contains(hashes.get(0) + " is unresolved");
    run(bundle -> bundle.execute(a.pay(8, 1)));
    assertThat(paid()).containsExactly("7:1", "8:1").inOrder();
    run(
        bundle -> {
          bundle.execute(a.pay(9, 1), LEAVE);
          assertThat(bundle.unresolved()).isEmpty();
        });
  }

  @Test
  void aNonceThatTheJournalHasUsedIsNotSignedAgainWhateverTheNodeSays() {
    killed(bundle -> bundle.execute(a.pay(7, 1)));
    world.setTrouble(0, Trouble.STALE_NONCE);
    assertEndsWith(
        bundle -> List.of(a.pay(7, 1), a.pay(7, 1)).forEach(bundle::execute), "7:1", "7:1");
    assertThat(disk.text(JOURNAL).split("\"signed\"", -1)).hasLength(3);
  }

  @Test
  void aFinishedSequenceThatHidesItsChainReplaysWhateverElseItsHandlerNowDoes() {
    List<String> runs = new ArrayList<>();
    assertEndsWith(
        bundle ->
            bundle.execute(
                sequence(
                    "s",
                    steps -> {
                      runs.add("");
                      Integer.parseInt(runs.size() == 1 ? "1" : "fails");
                      steps.execute(a.pay(7, 1));
                    })),
        "7:1");
    assertThat(runs).hasSize(2);
  }

  @Test
  void aTransactionIsCancelledOnItsOwnChainOnly() {
    run(
        bundle -> {
          String hash = lose(bundle, a.pay(7, 1));
          assertThrows(IllegalArgumentException.class, () -> far.chain().cancel(bundle, hash));
          world.chain(0).setStalled(true);
          orElse(() -> bundle.execute(a.pay(7, 1)), world::heal);
          assertThat(a.chain().cancel(bundle, hash)).isFalse();
          assertThat(bundle.unresolved()).isEmpty();
        });
  }

  @Test
  void refusedBytesCountUntilAnotherWriteHasTakenTheirPlaceOnTheirChain() {
    world.setTrouble(0, Trouble.NO_FUNDS);
    assertThrows(
        TransactionRefusedException.class, () -> run(bundle -> bundle.execute(a.pay(7, 100))));
    world.heal();
    run(bundle -> bundle.execute(far.credit(8, 1), LEAVE));
    refused(bundle -> bundle.execute(a.pay(7, 99)));
    run(bundle -> bundle.execute(a.credit(8, 1), LEAVE));
    assertEndsWith(
        bundle -> List.of(a.credit(8, 1), a.pay(7, 99)).forEach(bundle::execute),
        "8:1",
        "8:1",
        "7:99");
  }

  @Test
  void aRevertOnChainIsPaidForOnceAndNotInEveryRun() {
    SendOptions fixedGas = SendOptions.defaults().withGasLimit(60_000);
    world.chain(0).block(1);
    List<Boolean> mined = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      run(
          bundle -> {
            for (int j = 0; j < 2; j++) {
              mined.add(
                  assertThrows(
                          RevertException.class,
                          () -> bundle.execute(a.pay(7, 1).withOptions(fixedGas)))
                      .transactionHash()
                      .isPresent());
            }
          });
    }
    assertThat(mined).containsExactly(true, true, false, false).inOrder();
  }

  @Test
  void preparedWritesAreListedOnceInOrderAndEachSequenceSeesItsOwn() {
    List<Integer> sizes = new ArrayList<>();
    Step<Void> retried =
        sequence(
            "s",
            steps -> {
              steps.execute(a.grant(8, 1));
              sizes.add(steps.prepared().size());
              Integer.parseInt(sizes.size() < 2 ? "fails" : "1");
            });
    Consumer<Bundle> script =
        bundle -> {
          bundle.execute(b.grant(7, 1));
          bundle.execute(retried, RETRY);
          bundle.execute(a.pay(9, 1));
          bundle.execute(far.pay(9, 1));
        };
    String log = logOf(() -> run(script));
    assertThat(log)
        .containsMatch(
            "(?s)coin:pay is sent to 0x0+1 ahead of coin:grant.*coin:grant on 0x0+2 .*nobody collected");
    assertThat(log.split("is sent to", -1)).hasLength(2);
    assertThat(log).doesNotContainMatch("coin:grant on 0x0+1 ");
    run(
        script.andThen(
            bundle ->
                assertThat(
                        bundle.prepared().stream()
                            .map(PreparedWrite::to)
                            .map(to -> to.substring(41)))
                    .containsExactly("2", "1")
                    .inOrder()));
    assertThat(sizes).containsExactly(1, 1);
  }

  @Test
  void aPreparedWriteThatARetryNoLongerAsksForIsNotProposed() {
    List<String> attempts = new ArrayList<>();
    run(
        bundle -> {
          bundle.execute(
              sequence(
                  "s",
                  steps -> {
                    attempts.add("");
                    if (attempts.size() == 1) {
                      steps.execute(a.grant(8, 1));
                      throw new IllegalStateException();
                    }
                  }),
              RETRY);
          assertThat(bundle.prepared()).isEmpty();
        });
  }

  @Test
  void aBundleIsOfNoUseOnceItsHandlerHasReturnedOrItIsClosed() {
    List<Bundle> kept = new ArrayList<>();
    run(
        bundle -> {
          bundle.execute(sequence("s", kept::add));
          assertThat(
                  assertThrows(IllegalStateException.class, () -> kept.get(0).execute(a.pay(7, 1))))
              .hasMessageThat()
              .contains("wait for its threads inside it");
          bundle.execute(
              sequence("waits", steps -> onAnotherThread(() -> steps.execute(a.pay(7, 1)))));
          kept.add(bundle);
        });
    assertThrows(IllegalStateException.class, () -> kept.get(1).execute(a.pay(7, 1)));
    assertThat(paid()).containsExactly("7:1");
  }

  @Test
  void aHandlerThatUsesTheScriptsBundleExecutesItsOwnChildrenAndCannotSendDirectly() {
    run(
        bundle -> {
          Step<Void> careless =
              sequence(
                  "s",
                  steps -> {
                    assertThat(assertThrows(IllegalStateException.class, () -> a.pay(7, 1).send()))
                        .hasMessageThat()
                        .contains("use bundle.execute(call)");
                    bundle.execute(a.pay(7, 1));
                    Bundle.inMemory().execute(a.price(0));
                  });
          assertThat(bundle.execute(careless).children()).hasSize(1);
          a.pay(8, 1).send();
        });
    assertThat(paid()).containsExactly("7:1", "8:1");
  }
}
