package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.simulation.world.Trouble;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** A new write that may be a changed copy of a recorded one, and leave to make it. */
class ChangedScriptTest extends Scenario {
  private Step<Void> pay(int payee, int amount) {
    return sequence("pay", List.of(payee, amount), steps -> steps.execute(a.pay(payee, amount)));
  }

  @Test
  void aChangedWriteIsRefusedBesideTheLikeliestOriginalAndPuttingItBackSendsOnlyTheRest() {
    killed(bundle -> List.of(b.credit(6, 1), a.pay(7, 10), a.pay(9, 11)).forEach(bundle::execute));
    assertThat(refused(bundle -> bundle.execute(a.pay(7, 11))))
        .containsMatch(
            "(?s)recorded: Coin.pay\\(to=0x0+7, amount=10.*now: .*amount=11.*put it back");
    assertEndsWith(
        bundle ->
            List.of(b.credit(6, 1), a.pay(7, 10), a.pay(9, 11), a.pay(8, 1))
                .forEach(bundle::execute),
        "6:1",
        "7:10",
        "9:11",
        "8:1");
  }

  @Test
  void leaveForAnInsertedWriteLeavesTheGuardOnTheOneThatItPassed() {
    run(bundle -> bundle.execute(a.pay(7, 100)));
    Consumer<Bundle> inserted = bundle -> bundle.execute(a.pay(8, 1), LEAVE);
    run(inserted);
    refused(inserted.andThen(bundle -> bundle.execute(a.pay(7, 101))));
    refused(inserted.andThen(bundle -> bundle.execute(b.pay(9, 5))));
    assertEndsWith(inserted.andThen(bundle -> bundle.execute(a.pay(7, 100))), "7:100", "8:1");
    refused(inserted.andThen(bundle -> bundle.execute(b.credit(9, 5))));
  }

  @Test
  void leaveForAnEditedCopyLetsTheRestGoOnButNoFurtherCopy() {
    run(bundle -> bundle.execute(a.pay(7, 100)));
    Consumer<Bundle> edited = bundle -> bundle.execute(a.pay(7, 101), LEAVE);
    Consumer<Bundle> longer =
        edited.andThen(bundle -> List.of(a.pay(8, 5), a.credit(7, 100)).forEach(bundle::execute));
    assertEndsWith(longer, "7:100", "7:101", "8:5", "7:100");
    refused(longer.andThen(bundle -> bundle.execute(b.pay(7, 102))));
    refused(longer.andThen(bundle -> bundle.execute(a.pay(9, 100))));
  }

  @Test
  void leaveForAnotherFunctionOrForAWriteThatCameToNothingReplacesNoWrite() {
    run(bundle -> bundle.execute(a.pay(7, 100)));
    run(bundle -> bundle.execute(a.credit(7, 1), LEAVE));
    refused(bundle -> List.of(a.credit(7, 1), b.credit(9, 5)).forEach(bundle::execute));

    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    run(
        bundle ->
            orElse(
                () -> bundle.execute(a.pay(7, 101), LEAVE),
                () -> bundle.abandon(bundle.unresolved().get(0))));
    world.heal();
    refused(bundle -> List.of(a.credit(7, 1), b.credit(9, 5)).forEach(bundle::execute));
  }

  @Test
  void leaveForASequenceCoversItsWritesAndRepeatsNone() {
    killed(
        bundle ->
            bundle.execute(
                sequence(
                    "s",
                    steps -> {
                      steps.execute(a.pay(7, 1));
                      world.kill();
                    })));
    assertEndsWith(
        bundle ->
            bundle.execute(
                sequence("s", steps -> List.of(a.pay(8, 1), a.pay(7, 1)).forEach(steps::execute)),
                LEAVE),
        "7:1",
        "8:1");
  }

  @Test
  void aChangedInputIsRefusedOnEveryRunAndLeaveForOneOfItsWritesCoversNoOther() {
    Sequence<String, Integer, Void> both =
        Sequence.of(
            "both",
            "1.0.0",
            "",
            Void.class,
            (steps, none, input) -> {
              steps.execute(a.pay(7, input), input == 3 ? LEAVE : PLAIN);
              steps.execute(input == 1 ? a.pay(8, 1) : b.credit(9, input));
              return null;
            });
    run(bundle -> bundle.execute(both.bind("", 1)));
    for (int i = 0; i < 2; i++) {
      refused(
          bundle ->
              orElse(
                  () -> bundle.execute(both.bind("", 2)),
                  () -> {
                    bundle.execute(both.bind("", 1));
                    throw refusal(bundle);
                  }));
    }
    assertThrows(DivergenceException.class, () -> run(bundle -> bundle.execute(both.bind("", 3))));
    assertThat(paid()).containsExactly("7:1", "8:1", "7:3");
  }

  /** A script that has swallowed a refusal gets the next new write refused for it. */
  private DivergenceException refusal(Bundle bundle) {
    DivergenceException again =
        assertThrows(DivergenceException.class, () -> bundle.execute(far.credit(1, 1)));
    assertThat(again)
        .hasMessageThat()
        .containsMatch("(?s)may stand in for a step that was refused.*recorded:");
    return again;
  }

  @Test
  void leaveStillAnswersARefusalThatTheScriptWentOnFrom() {
    run(bundle -> bundle.execute(a.pay(7, 1)));
    run(
        bundle ->
            orElse(
                () -> bundle.execute(a.pay(8, 1)), () -> bundle.execute(far.credit(9, 1), LEAVE)));
    assertEndsWith(bundle -> bundle.execute(a.pay(8, 1), LEAVE), "7:1", "9:1", "8:1");
  }

  @Test
  void aRefusedWriteThatLaterGetsItsTurnHoldsUpNothing() {
    killed(bundle -> bundle.execute(a.pay(7, 1)));
    run(
        bundle -> {
          orElse(
              () -> bundle.execute(a.pay(8, 1)),
              () -> List.of(a.pay(7, 1), a.pay(8, 1)).forEach(bundle::execute));
          bundle.execute(a.pay(9, 1));
        });
    assertThat(paid()).containsExactly("7:1", "8:1", "9:1");
  }

  @Test
  void aWriteInAnotherSequenceIsRefusedIfItLooksLikeOneThatWasNotAskedFor() {
    run(bundle -> bundle.execute(sequence("first", steps -> steps.execute(a.pay(7, 10)))));
    refused(bundle -> bundle.execute(a.pay(7, 10)));
    refused(bundle -> bundle.execute(sequence("other", steps -> steps.execute(b.pay(7, 11)))));
    refused(bundle -> bundle.execute(sequence("other", steps -> steps.execute(a.pay(8, 10)))));
    refused(
        bundle ->
            bundle.execute(
                sequence("other", steps -> steps.execute(a.pay(7, 10))),
                PLAIN.withIdempotencyKey("k")));
    assertEndsWith(
        bundle -> {
          bundle.execute(sequence("new", steps -> steps.execute(a.pay(8, 11))));
          bundle.execute(
              sequence("keyed", steps -> steps.execute(a.pay(7, 12))),
              PLAIN.withIdempotencyKey("k"));
          bundle.execute(a.pay(7, 13), PLAIN.withIdempotencyKey("k"));
          bundle.execute(far.pay(7, 10));
        },
        "7:10",
        "8:11",
        "7:12",
        "7:13",
        "7:10");
  }

  @Test
  void aWriteMovedOutOfASequenceThatThenFinishesIsRefused() {
    killed(
        bundle ->
            bundle.execute(
                sequence(
                    "s",
                    steps -> {
                      steps.execute(a.pay(7, 1));
                      world.kill();
                    })));
    Consumer<Bundle> emptied = bundle -> bundle.execute(sequence("s", steps -> world.boundary("")));
    for (int i = 0; i < 2; i++) {
      refused(emptied.andThen(bundle -> bundle.execute(a.pay(7, 1))));
    }
    assertEndsWith(emptied.andThen(bundle -> bundle.execute(a.pay(7, 2))), "7:1", "7:2");
  }

  @Test
  void aRetryIsRefusedWhatARerunWouldBe() {
    Step<Void> tenth =
        sequence(
            "tenth",
            steps -> {
              steps.execute(a.pay(7, a.price(0).call().longValue()));
              throw new IllegalStateException("passing");
            });
    assertThrows(DivergenceException.class, () -> run(bundle -> bundle.execute(tenth, RETRY)));
    assertThat(paid()).containsExactly("7:100");
  }

  @Test
  void aRetryByHandOrWithAnotherInputOfAnInnerSequenceIsRefusedToo() {
    AtomicInteger amount = new AtomicInteger();
    Step<Void> outer =
        sequence(
            "outer",
            steps -> {
              steps.execute(pay(7, amount.incrementAndGet()));
              throw new IllegalStateException("passing");
            });
    assertThrows(
        DivergenceException.class,
        () -> run(bundle -> orElse(() -> bundle.execute(outer), () -> bundle.execute(outer))));
    assertThat(paid()).containsExactly("7:1");
  }

  @Test
  void sequencesThatHaveRunSideBySideResumeInAnyOrder() {
    killed(
        bundle ->
            bundle.execute(
                sequence(
                    "pay",
                    List.of(8, 1),
                    steps -> {
                      onAnotherThread(() -> bundle.execute(pay(7, 1)));
                      world.kill();
                    })));
    assertEndsWith(bundle -> List.of(pay(8, 1), pay(7, 1)).forEach(bundle::execute), "7:1", "8:1");
  }

  @Test
  void aLoopInAnotherOrderNeedsLeaveUnlessItsTurnsHaveKeys() {
    killed(bundle -> bundle.execute(pay(7, 1)));
    assertThat(refused(bundle -> bundle.execute(pay(8, 1))))
        .contains("a loop whose order has changed");
    assertEndsWith(
        bundle -> List.of(8, 7).forEach(to -> bundle.execute(pay(to, 1), LEAVE)), "7:1", "8:1");

    disk.replace(JOURNAL, null);
    killed(bundle -> bundle.execute(pay(5, 1), keyed(5)));
    assertEndsWith(
        bundle -> List.of(6, 5).forEach(to -> bundle.execute(pay(to, 1), keyed(to))),
        "7:1",
        "8:1",
        "5:1",
        "6:1");
  }

  @Test
  void keyedTurnsMayShareAWriteButANewKeyAloneRepeatsNone() {
    IntFunction<Step<Void>> turn =
        to ->
            sequence(
                "turn", to, steps -> List.of(a.credit(9, 1), a.pay(to, 1)).forEach(steps::execute));
    killed(bundle -> bundle.execute(turn.apply(5), keyed(5)));
    refused(bundle -> bundle.execute(turn.apply(5), keyed(55)));
    refused(bundle -> bundle.execute(turn.apply(6), keyed(5)));
    refused(bundle -> bundle.execute(turn.apply(6)));
    assertEndsWith(
        bundle -> List.of(6, 5).forEach(to -> bundle.execute(turn.apply(to), keyed(to))),
        "9:1",
        "9:1",
        "5:1",
        "6:1");
  }

  private static ExecuteOptions keyed(int payee) {
    return PLAIN.withIdempotencyKey("to " + payee);
  }

  @Test
  void forcingRepeatsOnceAndFollowsItsTransactionToTheEnd() {
    run(bundle -> bundle.execute(a.pay(7, 1)));
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    run(bundle -> orElse(() -> bundle.execute(a.pay(7, 1), PLAIN.forced()), world::heal));
    assertEndsWith(bundle -> bundle.execute(a.pay(7, 1)), "7:1", "7:1");
    assertEndsWith(bundle -> bundle.execute(a.pay(7, 1), PLAIN.forced()), "7:1", "7:1", "7:1");
  }
}
