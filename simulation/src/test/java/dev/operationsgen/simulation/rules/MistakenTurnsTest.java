package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.simulation.world.Coin;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A loop without keys is resumed with a new turn first, and nothing shows at once that the record
 * in its place is another's.
 */
class MistakenTurnsTest extends Scenario {
  private ExecuteOptions options = PLAIN;

  private static Consumer<Bundle> loop(BiConsumer<Bundle, Integer> turn, int... items) {
    return bundle -> IntStream.of(items).forEach(item -> turn.accept(bundle, item));
  }

  private BiConsumer<Bundle, Integer> inSequence(BiConsumer<Bundle, Integer> body) {
    return (bundle, n) -> bundle.execute(sequence("turn", steps -> body.accept(steps, n)), options);
  }

  private void isToldToRunAgain(Consumer<Bundle> script) {
    List<String> before = paid();
    assertThat(assertThrows(JournalException.class, () -> run(script)))
        .hasMessageThat()
        .containsMatch("record of another turn.*Run the script again");
    assertThat(paid()).isEqualTo(before);
  }

  private void payUnlessZero(Bundle steps, int amount) {
    if (amount > 0) {
      steps.execute(a.pay(7, amount));
    }
  }

  @Test
  void aTurnThatDidNothingDoesNotStandForOneThatPays() {
    killed(loop(inSequence(this::payUnlessZero), 0));
    isToldToRunAgain(loop(inSequence(this::payUnlessZero), 5, 0));
    assertEndsWith(loop(inSequence(this::payUnlessZero), 5, 0), "7:5");
  }

  @Test
  void norDoesItAfterARunThatEndedBeforeBothHadCome() {
    killed(loop(inSequence(this::payUnlessZero), 0));
    killed(loop(inSequence(this::payUnlessZero), 5).andThen(bundle -> bundle.execute(b.pay(9, 1))));
    run(
        loop(inSequence(this::payUnlessZero), 0)
            .andThen(bundle -> bundle.execute(b.pay(9, 1)))
            .andThen(loop(inSequence(this::payUnlessZero), 5)));
    assertThat(paid()).containsExactly("9:1", "7:5");
  }

  @Test
  void aLookUpDoesNotGiveAnotherTurnsPayee() {
    BiConsumer<Bundle, Integer> turn =
        (bundle, n) -> {
          Operation<String, String, Integer> lookUp =
              Operation.of("look-up", "1.0.0", "", Integer.class, (steps, none, input) -> n);
          bundle.execute(a.pay(bundle.execute(lookUp.bind("", "")).output(), 10), options);
        };
    killed(loop(turn, 1));
    isToldToRunAgain(loop(turn, 2, 1));
    options = LEAVE;
    assertEndsWith(loop(turn, 2, 1), "1:10", "2:10");
  }

  @Test
  void aRememberedPayeeServesOneTurnWhetherThatHadFinishedOrNot() {
    BiConsumer<Bundle, Integer> turn =
        inSequence(
            (steps, n) -> {
              steps.execute(a.pay(steps.remember("payee", Integer.class, () -> n), 10));
              world.boundary("paid " + n);
            });
    world.onBoundary(
        what -> {
          if (what.equals("paid 2")) {
            world.kill();
          }
        });
    killed(loop(turn, 1, 2));
    isToldToRunAgain(loop(turn, 3, 1));
    isToldToRunAgain(loop(turn, 1, 4, 2));
    options = LEAVE;
    run(loop(turn, 4, 3, 2, 1));
    assertThat(paid()).containsExactly("1:10", "2:10", "3:10", "4:10");
  }

  @Test
  void aTurnWhoseCheckThrowsIsNotTakenForAFinishedOne() {
    BiConsumer<Bundle, Integer> turn =
        inSequence(
            (steps, n) -> {
              new Coin(a.chain(), n).price(0).call();
              steps.execute(a.pay(n, 10));
            });
    killed(loop(turn, 5));
    world.chain(0).block(6);
    isToldToRunAgain(loop(turn, 6, 5));
    world.heal();
    assertEndsWith(loop(turn, 5, 6), "5:10", "6:10");
  }

  @Test
  void aTurnKeepsWhatItHadWrittenInThePlaceOfAnother() {
    BiConsumer<Bundle, Integer> turn =
        inSequence(
            (steps, n) -> {
              steps.remember("rate", Integer.class, () -> 1);
              steps.execute(a.credit(n, 1));
              world.boundary("before paying");
              steps.execute(a.pay(n, 10));
              world.boundary("after paying");
            });
    options = LEAVE;
    for (int n : List.of(1, 2)) {
      world.onBoundary(
          what -> {
            if (what.equals(n == 1 ? "before paying" : "after paying")) {
              world.kill();
            }
          });
      killed(loop(turn, n));
    }
    run(loop(turn, 2, 1));
    run(loop(turn, 1, 2));
    assertThat(paid()).containsExactly("1:1", "2:1", "1:10", "2:10");
  }

  @Test
  void turnsThatDoTheSameNeedNotBeToldApart() {
    BiConsumer<Bundle, Integer> turn = inSequence((steps, n) -> steps.execute(a.pay(7, 1)));
    killed(loop(turn, 1));
    run(loop(turn, 2, 1));
    assertThat(paid()).containsExactly("7:1", "7:1");
  }

  private BiConsumer<Bundle, Integer> orAnotherWay(BiConsumer<Bundle, Integer> primary) {
    return (bundle, n) ->
        orElse(
            () -> primary.accept(bundle, n),
            () ->
                bundle.execute(
                    sequence("another-way", n, steps -> steps.execute(far.credit(n, 2))),
                    options.withIdempotencyKey("" + n)));
  }

  private void checkAndPay(Bundle steps, int payee) {
    a.price(0).call();
    steps.execute(a.pay(payee, 1));
  }

  @Test
  void aFailureThatAnotherTurnHasMetIsFinalForBoth() {
    BiConsumer<Bundle, Integer> turn = orAnotherWay(inSequence(this::checkAndPay));
    world.chain(0).block(1);
    killed(loop(turn, 5));
    assertEndsWith(loop(turn, 6, 5), "5:2", "6:2");
    assertEndsWith(loop(turn, 5, 6), "5:2", "6:2");
  }

  @Test
  void aTurnWithAResultOfItsOwnDoesNotMeetAnothersFailure() {
    BiConsumer<Bundle, Integer> turn = orAnotherWay(inSequence(this::checkAndPay));
    options = LEAVE;
    killed(loop(turn, 5));
    world.chain(0).block(6);
    run(loop(turn, 6, 5));
    world.heal();
    assertEndsWith(loop(turn, 5, 6), "5:1", "6:2");
  }

  @Test
  void aTurnThatAsksForOnlyPartOfARecordIsAnotherTurn() {
    BiConsumer<Bundle, Integer> turn =
        inSequence(
            (steps, n) -> {
              steps.execute(a.pay(7, 1));
              if (n == 1) {
                steps.execute(a.pay(8, 1));
              }
            });
    killed(loop(turn, 1));
    options = LEAVE;
    run(loop(turn, 2, 1));
    assertThat(paid()).containsExactly("7:1", "7:1", "8:1");
  }
}
