package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.simulation.world.Trouble;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures after which a write may have happened all the same. */
class DoubtTest extends Scenario {
  @Test
  void nothingStandsInForAnUnknownOutcomeAndRunningAgainTakesItUp() {
    Sequence<String, String, Boolean> swallowing =
        Sequence.of(
            "try",
            "1.0.0",
            "",
            Boolean.class,
            (steps, none, input) -> {
              try {
                return steps.execute(a.pay(7, 1)).output().executed();
              } catch (OutcomeUnknownException e) {
                return false;
              }
            });
    Consumer<Bundle> script =
        bundle -> {
          if (!bundle.execute(swallowing.bind("", "")).output()) {
            bundle.execute(far.credit(7, 2));
          }
        };
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    assertThat(refused(script))
        .containsMatch("(?s)failed: Coin.pay.*now: +Coin.credit.*Run the script again");
    world.heal();
    world.onBoundary(
        what -> {
          if (disk.text(JOURNAL).contains("checkpoint")) {
            world.kill();
          }
        });
    killed(script);
    assertEndsWith(script, "7:1");
  }

  @Test
  void aWriteThatIsMeantWhateverTheOutcomeGoesWithLeaveOfItsOwnAndTheOtherIsStillTakenUp() {
    Function<ExecuteOptions, Consumer<Bundle>> script =
        options ->
            bundle -> {
              orElse(() -> bundle.execute(a.pay(7, 1)), () -> {});
              bundle.execute(far.credit(8, 2), options);
            };
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    refused(bundle -> bundle.execute(sequence("all", script.apply(PLAIN)), LEAVE));
    run(
        bundle ->
            orElse(
                () ->
                    bundle.execute(
                        sequence(
                            "all",
                            script.apply(LEAVE).andThen(steps -> steps.execute(far.pay(9, 3))))),
                () -> {}));
    world.heal();
    assertThat(paid()).containsExactly("8:2");
    assertEndsWith(bundle -> bundle.execute(sequence("all", script.apply(LEAVE))), "8:2", "7:1");
  }

  @Test
  void aFallbackMayFollowOnceTheUnknownTransactionIsGivenUp() {
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    run(
        bundle -> {
          String hash =
              assertThrows(OutcomeUnknownException.class, () -> bundle.execute(a.pay(7, 1))).hash();
          bundle.abandon(hash);
          assertThrows(IllegalArgumentException.class, () -> bundle.abandon(hash));
          bundle.execute(far.credit(7, 2));
        });
    assertThat(paid()).containsExactly("7:2");
  }

  @Test
  void nothingStandsInForAFinishedWriteWhoseNodeIsDownOnARerun() {
    run(bundle -> List.of(far.pay(6, 1), a.pay(7, 1)).forEach(bundle::execute));
    world.setTrouble(0, Trouble.DOWN);
    refused(
        bundle -> {
          bundle.execute(far.pay(6, 1));
          withFallback(a.pay(7, 1), PLAIN).accept(bundle);
        });
  }

  @Test
  void nothingStandsInForAWriteThatAFailedReadOrAChangedSequenceKeptTheScriptFrom() {
    Function<Integer, Step<Void>> primary =
        input ->
            sequence(
                "primary",
                input,
                steps -> {
                  Integer.parseInt(input == 1 ? "1" : "fails");
                  steps.execute(a.pay(7, 1));
                });
    run(bundle -> List.of(far.price(0), primary.apply(1)).forEach(bundle::execute));
    refused(
        bundle -> {
          bundle.execute(far.price(0));
          withFallback(primary.apply(2), PLAIN).accept(bundle);
        });
    world.setTrouble(0, Trouble.DOWN);
    refused(bundle -> withFallback(a.price(0), PLAIN).accept(bundle));
    world.heal();
    world.chain(0).block(1);
    run(bundle -> withFallback(a.price(0), PLAIN).accept(bundle));
    assertThat(paid()).containsExactly("7:1", "7:2");
  }

  @Test
  void noRetryFollowsAnUnknownOutcomeThatAHandlerHasHidden() {
    List<String> attempts = new ArrayList<>();
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    Step<Void> hiding =
        sequence(
            "hiding",
            steps -> {
              orElse(() -> steps.execute(a.pay(7, 1)), () -> attempts.add("failed"));
              throw new IllegalStateException();
            });
    assertThrows(IllegalStateException.class, () -> run(bundle -> bundle.execute(hiding, RETRY)));
    assertThat(attempts).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWriteOnItsWayWhoseChainCannotBeCheckedHasAnUnknownOutcome(boolean inAList) {
    Consumer<Bundle> script =
        inAList
            ? bundle -> bundle.executeAll(List.of(a.pay(7, 1)))
            : bundle -> bundle.execute(a.pay(7, 1));
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    assertThrows(OperationException.class, () -> run(script));
    world.heal();
    Throwable thrown =
        assertThrows(
            OperationException.class,
            () ->
                run(
                    bundle -> {
                      world.setTrouble(0, Trouble.DOWN);
                      script.accept(bundle);
                    }));
    OutcomeUnknownException unknown =
        (OutcomeUnknownException) (inAList ? thrown.getCause() : thrown);
    assertThat(unknown).hasMessageThat().contains(world.chain(0).effects().get(0).hash());
    world.heal();
    assertEndsWith(script, "7:1");
  }

  @Test
  void aBundleThatIsClosedWhileAWriteIsPricedSignsNothing() {
    assertThrows(
        IllegalStateException.class,
        () ->
            run(
                bundle -> {
                  world.onBoundary(
                      what -> {
                        if (what.equals("eth_estimateGas")) {
                          bundle.close();
                        }
                      });
                  bundle.execute(a.pay(7, 1));
                }));
    assertThat(paid()).isEmpty();
    assertThat(disk.text(JOURNAL)).doesNotContain("signed");
  }
}
