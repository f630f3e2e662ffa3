package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.simulation.world.Coin;
import dev.operationsgen.simulation.world.Trouble;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Failures that a script goes on from. The primary pays 1, and its fallback 2. */
class FallbackTest extends Scenario {
  private static final class Unlucky extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unlucky(int number) {
      super("number " + number);
    }
  }

  private final AtomicBoolean ownCodeFails = new AtomicBoolean(true);

  private Step<Void> primary() {
    return sequence("primary", steps -> steps.execute(a.pay(7, 1)));
  }

  private void failOnce(Consumer<Bundle> script) {
    world.chain(0).block(1);
    run(script);
    world.heal();
    ownCodeFails.set(false);
  }

  @Test
  void anErrorThatAScriptGoesOnFromIsAsFinalAsAnException() {
    Step<Void> asserting =
        sequence(
            "primary",
            steps -> {
              if (ownCodeFails.get()) {
                throw new AssertionError("too early");
              }
              steps.execute(a.pay(7, 1));
            });
    Consumer<Bundle> script =
        afterARead(
            bundle ->
                CompletableFuture.<Object>supplyAsync(
                        () -> bundle.execute(asserting), Runnable::run)
                    .exceptionally(failure -> bundle.execute(far.credit(7, 2)))
                    .join());
    run(script);
    assertEndsWith(script, "7:2");
    ownCodeFails.set(false);
    assertEndsWith(script, "7:2");
  }

  @Test
  void aTurnThatSwallowedAFailureAndWroteNothingHoldsUpNoOther() {
    Function<List<Integer>, Consumer<Bundle>> loop =
        coins ->
            bundle ->
                coins.forEach(
                    n ->
                        bundle.execute(
                            sequence(
                                "if-supported",
                                n,
                                steps ->
                                    orElse(
                                        () -> {
                                          steps.execute(new Coin(a.chain(), n).price(0));
                                          steps.execute(a.pay(7, n));
                                        },
                                        () -> {}))));
    world.chain(0).block(1);
    killed(loop.apply(List.of(1)));
    assertEndsWith(loop.apply(List.of(1, 2)), "7:2");
  }

  @Test
  void aFinishedHandlerWhoseAssertionNoLongerHoldsIsReplayed() {
    Step<Void> asserting =
        sequence(
            "primary",
            steps -> {
              assertThat(paid()).isEmpty();
              steps.execute(a.pay(7, 1));
            });
    assertEndsWith(bundle -> bundle.execute(asserting), "7:1");
  }

  @Test
  void aFailureIsMetAlsoAfterItsStepHasSucceededInTheCatchBlockWithOtherCapturedValues() {
    Function<String, Consumer<Bundle>> script =
        label ->
            bundle -> {
              Step<Void> pay =
                  sequence(
                      "pay",
                      steps -> {
                        if (ownCodeFails.get()) {
                          throw new AssertionError(label);
                        }
                        steps.execute(a.pay(7, 1));
                      });
              try {
                bundle.execute(pay);
                bundle.execute(far.pay(9, 1));
              } catch (AssertionError e) {
                bundle.execute(b.credit(8, 1));
                bundle.execute(pay);
              }
            };
    assertThrows(AssertionError.class, () -> run(script.apply("x")));
    ownCodeFails.set(false);
    assertEndsWith(script.apply("y"), "8:1", "7:1");
  }

  @Test
  void aSequenceWhoseWriteWasTriedAnewStaysDoneWithoutThatOption() {
    Function<ExecuteOptions, Step<Void>> primary =
        options -> sequence("primary", steps -> steps.execute(a.pay(7, 1), options));
    failOnce(withFallback(primary.apply(PLAIN), PLAIN));
    run(bundle -> bundle.execute(primary.apply(ANEW), PLAIN));
    assertThat(
            logOf(
                () -> assertEndsWith(bundle -> bundle.execute(primary.apply(PLAIN)), "7:2", "7:1")))
        .isEmpty();
  }

  @Test
  void aFallbackOnAnyThreadAndChainStaysTheOnlyWriteUntilThePrimaryIsTriedAnew() {
    Function<ExecuteOptions, Consumer<Bundle>> script =
        options -> bundle -> onAnotherThread(() -> withFallback(primary(), options).accept(bundle));
    failOnce(script.apply(PLAIN));
    assertEndsWith(script.apply(PLAIN), "7:2");

    RevertException replayed =
        assertThrows(RevertException.class, () -> run(bundle -> bundle.execute(primary())));
    assertThat(replayed.getSuppressed()).hasLength(1);
    assertThat(replayed.getSuppressed()[0])
        .hasMessageThat()
        .contains("execute primary with ExecuteOptions.tryingAnew()");
    run(script.apply(ANEW));
    assertEndsWith(script.apply(PLAIN), "7:2", "7:1");
  }

  @Test
  void leaveOnTheWriteInsideThePrimaryTriesItAnewToo() {
    Function<ExecuteOptions, Step<Void>> nested =
        options ->
            sequence(
                "outer",
                outer ->
                    outer.execute(sequence("inner", steps -> steps.execute(a.pay(7, 1), options))));
    failOnce(withFallback(nested.apply(PLAIN), PLAIN));
    run(withFallback(nested.apply(LEAVE), PLAIN));
    assertEndsWith(withFallback(nested.apply(PLAIN), PLAIN), "7:2", "7:1");
  }

  @Test
  void aPrimaryThatFailsAgainUnderLeaveIsStillReplayedWithoutIt() {
    failOnce(bundle -> withFallback(a.pay(7, 1), PLAIN).accept(bundle));
    failOnce(bundle -> withFallback(a.pay(7, 1), LEAVE).accept(bundle));
    assertThat(
            logOf(
                () ->
                    assertEndsWith(
                        bundle -> withFallback(a.pay(7, 1), PLAIN).accept(bundle), "7:2")))
        .contains("coin:pay failed before");
    run(bundle -> withFallback(a.pay(7, 1), PLAIN.forced()).accept(bundle));
    assertThat(paid()).containsExactly("7:2", "7:1");
  }

  @Test
  void leaveForASequenceDoesNotReachAFailureThatItsOwnHandlerCaught() {
    Step<Void> whole =
        sequence(
            "whole",
            steps -> {
              withFallback(a.pay(7, 1), PLAIN).accept(steps);
              if (ownCodeFails.get()) {
                throw new IllegalStateException();
              }
            });
    failOnce(bundle -> orElse(() -> bundle.execute(whole, RETRY), () -> {}));
    assertEndsWith(bundle -> bundle.execute(whole, LEAVE), "7:2");
  }

  @ParameterizedTest
  @EnumSource(names = {"DOWN", "NO_FUNDS"})
  void aFailureThatIsNoRevertIsThrownAgainAsWhatItWas(Trouble trouble) {
    List<String> caught = new ArrayList<>();
    Consumer<Bundle> script =
        bundle -> {
          caught.add(
              assertThrows(RpcException.class, () -> bundle.execute(a.pay(7, 1))).toString());
          bundle.execute(far.pay(7, 2));
          assertThat(bundle.reports().stream().map(report -> report.error().isPresent()))
              .containsExactly(true, false);
        };
    world.setTrouble(0, trouble);
    run(script);
    world.heal();
    assertEndsWith(script, "7:2");
    assertThat(caught.stream().distinct()).hasSize(1);
  }

  @Test
  void aHandlersOwnExceptionIsThrownAgainWithWhatItHadWrittenCounted() {
    Step<Void> checked =
        sequence(
            "checked",
            steps -> {
              if (ownCodeFails.get()) {
                steps.execute(a.pay(6, 3));
                steps.execute(a.grant(6, 4));
                throw new IllegalStateException("too little");
              }
              steps.execute(a.pay(7, 1));
            });
    Consumer<Bundle> script =
        bundle -> {
          assertThat(assertThrows(IllegalStateException.class, () -> bundle.execute(checked)))
              .hasMessageThat()
              .isEqualTo("too little");
          bundle.execute(far.credit(7, 2));
          assertThat(bundle.prepared()).hasSize(1);
        };
    run(script);
    ownCodeFails.set(false);
    assertEndsWith(script, "6:3", "7:2");
  }

  @Test
  void anExceptionThatCannotBeMadeAgainIsARefusalUnlessTheHandlerThrowsItOrTheStepHasSucceeded() {
    Step<Void> unlucky =
        sequence(
            "unlucky",
            steps -> {
              if (ownCodeFails.get()) {
                throw new Unlucky(13);
              }
              steps.execute(a.pay(7, 1));
            });
    run(withFallback(unlucky, PLAIN));
    assertThrows(Unlucky.class, () -> run(bundle -> bundle.execute(unlucky)));
    ownCodeFails.set(false);
    assertThat(refused(bundle -> bundle.execute(unlucky))).contains("execute unlucky with");
    run(withFallback(unlucky, PLAIN).andThen(bundle -> bundle.execute(unlucky)));
    assertEndsWith(bundle -> bundle.execute(unlucky), "7:2", "7:1");
  }

  @Test
  void aStepThatIsExecutedAgainAfterAMendIsMetInTheSameOrderByEveryRun() {
    world.chain(0).block(1);
    List<Report<?>> reports = new ArrayList<>();
    Function<ExecuteOptions, Consumer<Bundle>> script =
        options ->
            bundle -> {
              for (int i = 0; i < 2; i++) {
                assertThrows(RevertException.class, () -> bundle.execute(primary(), options));
              }
              bundle.execute(b.credit(1_000, 5));
              world.heal();
              reports.add(bundle.execute(primary()));
            };
    assertEndsWith(script.apply(PLAIN), "1000:5", "7:1");
    assertThat(logOf(() -> run(script.apply(LEAVE)))).doesNotContain("failed before");
    run(bundle -> reports.add(bundle.execute(primary(), ANEW)));
    assertThat(reports.stream().map(Report::id).distinct()).hasSize(1);
  }

  @Test
  void leaveThatAnswersARefusalTriesNoFailureAnew() {
    BiFunction<List<Integer>, ExecuteOptions, Consumer<Bundle>> loop =
        (payees, options) ->
            bundle ->
                payees.forEach(
                    to -> {
                      try {
                        bundle.execute(a.pay(to, 1), options);
                      } catch (RevertException e) {
                        bundle.execute(b.credit(to, 2));
                      }
                    });
    failOnce(loop.apply(List.of(5), PLAIN));
    refused(loop.apply(List.of(6, 5), PLAIN));
    assertEndsWith(loop.apply(List.of(5, 6), LEAVE), "5:2", "6:1");
  }

  @Test
  void leaveOrForcingThatWasThereBeforeTheFailureDoesNotTryItAnew() {
    Consumer<Bundle> script =
        bundle -> {
          withFallback(a.pay(7, 1), LEAVE).accept(bundle);
          withFallback(a.pay(8, 1), PLAIN.forced()).accept(bundle);
        };
    failOnce(script);
    assertEndsWith(script, "7:2", "7:2");
  }

  @Test
  void aFallbackThroughTheSameSequenceToTheSamePayeeIsNotTakenForALoop() {
    Function<Coin, Step<Void>> from =
        coin ->
            sequence(
                "pay",
                coin.number(),
                steps -> {
                  Integer.parseInt(coin.number() == 1 && ownCodeFails.get() ? "not funded" : "1");
                  steps.execute(coin.pay(7, 1));
                });
    Consumer<Bundle> script =
        bundle -> orElse(() -> bundle.execute(from.apply(a)), () -> bundle.execute(from.apply(b)));
    failOnce(script);
    run(script);
    assertThat(paid()).containsExactly("7:1");
  }

  @Test
  void aSequenceThatSucceededAtTheSecondTryIsReplayedWholeAfterLaterWrites() {
    world.chain(0).block(1);
    assertEndsWith(
        bundle -> {
          orElse(
              () -> bundle.execute(primary()),
              () -> {
                world.heal();
                bundle.execute(primary());
              });
          bundle.execute(b.credit(8, 2));
        },
        "7:1",
        "8:2");
    assertEndsWith(bundle -> bundle.execute(primary()), "7:1", "8:2");
  }

  @Test
  void aRevertOfALiveCallInsideASequenceIsThrownAgainAsARevert() {
    Consumer<Bundle> script =
        bundle -> {
          assertThrows(
              RevertException.class,
              () ->
                  bundle.execute(
                      sequence(
                          "live",
                          steps -> steps.execute(a.pay(7, a.price(0).call().longValue())))));
          bundle.execute(b.credit(7, 2));
        };
    failOnce(script);
    assertEndsWith(script, "7:2");
  }

  @Test
  void anEditedPrimaryIsRefusedSinceItsFallbackHasBeenPaid() {
    failOnce(bundle -> withFallback(a.pay(7, 1), PLAIN).accept(bundle));
    refused(bundle -> bundle.execute(a.pay(7, 3)));
  }

  @Test
  void aPrimaryThatFailedBeforeItsWriteIsRefusedWithAnotherInputUntilItHasLeave() {
    Function<Integer, Step<Void>> checked =
        amount ->
            sequence(
                "checked",
                amount,
                steps -> {
                  Integer.parseInt(amount > 5 ? "too much" : "1");
                  steps.execute(a.pay(7, amount));
                });
    run(afterARead(withFallback(checked.apply(9), PLAIN)));
    assertThat(refused(bundle -> bundle.execute(checked.apply(1))))
        .contains("recorded: checked, which failed");
    assertEndsWith(withFallback(checked.apply(9), PLAIN), "7:2");
    assertEndsWith(bundle -> bundle.execute(checked.apply(1), LEAVE), "7:2", "7:1");
  }

  @Test
  void aFailureThatEndedItsRunOrThatARetryOvercameIsNotReplayed() {
    world.chain(0).block(1);
    assertThrows(RevertException.class, () -> run(bundle -> bundle.execute(primary())));
    Sequence<String, Integer, Void> patient =
        Sequence.of(
            "patient",
            "1.0.0",
            "",
            Void.class,
            (steps, none, attempt) -> {
              if (attempt > 1) {
                steps.execute(b.credit(8, 5));
                world.heal();
              }
              steps.execute(a.pay(9, 1));
              return null;
            });
    run(bundle -> bundle.execute(patient.bind("", 1, (attempt, failure, input) -> attempt), RETRY));
    assertEndsWith(
        bundle -> bundle.execute(primary(), PLAIN.allowingDivergence()), "8:5", "9:1", "7:1");
  }

  private Step<Void> turn(Coin coin) {
    return sequence("turn", coin.chain().chainId(), steps -> steps.execute(coin.pay(7, 1)));
  }

  private Consumer<Bundle> loopThatCarriesOn() {
    return bundle ->
        List.of(a, far)
            .forEach(
                coin ->
                    orElse(
                        () ->
                            bundle.execute(
                                turn(coin), PLAIN.withIdempotencyKey("" + coin.chain().chainId())),
                        () -> {}));
  }

  @Test
  void aLoopOverOneSequenceTriesAgainWhatANodeFailed() {
    world.setTrouble(0, Trouble.NO_FUNDS);
    run(loopThatCarriesOn());
    world.heal();
    assertEndsWith(loopThatCarriesOn(), "7:1", "7:1");
  }

  @Test
  void aLoopDoesNotTryAgainWhatReverted() {
    failOnce(loopThatCarriesOn());
    assertEndsWith(loopThatCarriesOn(), "7:1");
  }

  @Test
  void aWriteAfterALoopMayStandInForItsFailedTurns() {
    Consumer<Bundle> script =
        loopThatCarriesOn().andThen(bundle -> bundle.execute(far.credit(7, 2)));
    world.setTrouble(0, Trouble.NO_FUNDS);
    run(script);
    world.heal();
    assertEndsWith(script, "7:1", "7:2");
  }

  @Test
  void aSequenceThatWasAlreadyRunningStandsInForAWriteButNotForAnotherSequence() {
    world.chain(0).block(1);
    run(
        bundle ->
            bundle.execute(
                sequence(
                    "beside",
                    steps -> {
                      onAnotherThread(() -> orElse(() -> bundle.execute(a.credit(8, 1)), () -> {}));
                      onAnotherThread(() -> orElse(() -> bundle.execute(primary()), () -> {}));
                      steps.execute(far.pay(9, 1));
                    })));
    world.heal();
    assertThrows(RevertException.class, () -> run(bundle -> bundle.execute(a.credit(8, 1))));
    assertEndsWith(bundle -> bundle.execute(primary()), "9:1", "7:1");
  }
}
