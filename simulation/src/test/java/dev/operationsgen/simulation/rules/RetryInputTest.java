package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.evm.RevertException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A retry whose hook changes the input. It offers 10, 20, 30 and so on, across runs. */
class RetryInputTest extends Scenario {
  private final List<Integer> inputs = new ArrayList<>();
  private int offers;
  private Runnable afterPaying = () -> {};

  private final Sequence<String, Integer, Void> pay =
      Sequence.of(
          "pay",
          "1.0.0",
          "",
          Void.class,
          (steps, none, amount) -> {
            inputs.add(amount);
            if (amount == 0) {
              throw new IllegalStateException("too little");
            }
            steps.execute(a.pay(7, amount));
            afterPaying.run();
            return null;
          });

  private void script(Bundle bundle) {
    bundle.execute(
        pay.bind("", 0, (attempt, failure, before) -> before == 0 ? ++offers * 10 : before), RETRY);
  }

  @Test
  void aRunThatHasPaidGoesOnWithThatAttemptsInputAfterAKillOrAFailure() {
    afterPaying = world::kill;
    killed(this::script);
    afterPaying = () -> Integer.parseInt("fails");
    assertThrows(NumberFormatException.class, () -> run(this::script));
    afterPaying = () -> {};
    assertEndsWith(afterARead(this::script), "7:10");
    assertThat(inputs).containsExactly(0, 10, 10, 10, 10).inOrder();
  }

  @Test
  void anInputThatCannotBeRestoredDoesNotPayOnTheChainThatTheFirstOneChose() {
    Sequence<String, List<Boolean>, Void> either =
        Sequence.of(
            "either",
            "1.0.0",
            "",
            Void.class,
            (steps, none, nearby) -> {
              steps.execute((nearby.get(0) ? a : far).pay(7, 1));
              world.kill();
              return null;
            });
    Consumer<Bundle> script =
        bundle ->
            bundle.execute(
                either.bind("", List.of(true), (attempt, failure, before) -> List.of(false)),
                RETRY);
    world.chain(0).block(1);
    killed(script);
    refused(script);
  }

  @Test
  void aRerunGoesOnWithTheLastInputThatWroteAlthoughALaterAttemptOnlyReplayed() {
    Sequence<String, Integer, Void> routed =
        Sequence.of(
            "routed",
            "1.0.0",
            "",
            Void.class,
            (steps, none, attempt) -> {
              steps.execute((attempt == 1 ? a : far).pay(7, 10));
              steps.execute(b.credit(8, 1));
              return null;
            });
    Consumer<Bundle> script =
        bundle -> bundle.execute(routed.bind("", 1, (attempt, failure, before) -> attempt), RETRY);
    for (int i = 0; i < 2; i++) {
      List.of(1, 2).forEach(world.chain(0)::block);
      assertThrows(RevertException.class, () -> run(script));
      world.heal();
    }
    assertEndsWith(script, "7:10", "8:1");
    run(bundle -> bundle.execute(routed.bind("", 1), PLAIN.forced()));
    assertThat(paid()).hasSize(2);
  }

  private record Near(int amount) {}

  private record Far(int amount) {}

  @Test
  void anInputOfAnotherClassWithTheSameJsonIsAChangedOne() {
    Sequence<String, Object, Void> either =
        Sequence.of(
            "either",
            "1.0.0",
            "",
            Void.class,
            (steps, none, where) -> {
              steps.execute((where instanceof Near ? a : far).pay(7, 1));
              world.kill();
              return null;
            });
    Consumer<Bundle> script =
        bundle ->
            bundle.execute(
                either.bind("", new Near(1), (attempt, failure, before) -> new Far(1)), RETRY);
    world.chain(0).block(1);
    killed(script);
    refused(script);
  }

  @Test
  void aRunThatHasPaidNothingStartsFromTheFirstInput() {
    world.chain(0).block(1);
    assertThrows(RevertException.class, () -> run(this::script));
    world.heal();
    assertEndsWith(this::script, "7:20");
  }

  @Test
  void aReplayedFailureIsThatOfTheLastInput() {
    Consumer<Bundle> caught =
        bundle -> {
          assertThrows(RevertException.class, () -> script(bundle));
          bundle.execute(b.credit(7, 2));
        };
    world.chain(0).block(1);
    run(caught);
    world.heal();
    assertEndsWith(caught, "7:2");
  }
}
