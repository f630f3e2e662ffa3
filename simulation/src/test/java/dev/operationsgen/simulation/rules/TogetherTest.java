package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.StepsFailedException;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.internal.engine.Run;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the journal makes of steps that are executed together. */
class TogetherTest extends Scenario {
  private List<Step<WriteOutput>> payments(int... payees) {
    return IntStream.of(payees).<Step<WriteOutput>>mapToObj(payee -> a.pay(payee, 1)).toList();
  }

  private Consumer<Bundle> all(int... payees) {
    return bundle -> bundle.executeAll(payments(payees));
  }

  private Consumer<Bundle> loop(int... payees) {
    return bundle -> payments(payees).forEach(bundle::execute);
  }

  private void failsAt(int payee, Consumer<Bundle> script) {
    world.chain(0).block(payee);
    assertThrows(StepsFailedException.class, () -> run(script));
    world.heal();
  }

  @Test
  void aLoopBecomesAListInAnyOrderWithNewStepsAnywhere() {
    killed(loop(7, 7, 8));
    assertEndsWith(all(9, 8, 7, 7, 7), "7:1", "7:1", "7:1", "8:1", "9:1");
  }

  @Test
  void aListWithAHoleBecomesALoop() {
    failsAt(8, all(7, 8, 9));
    assertEndsWith(loop(7, 8, 9), "7:1", "8:1", "9:1");
  }

  @Test
  void anEditedStepOfAListIsRefused() {
    run(all(7, 8));
    assertThat(assertThrows(StepsFailedException.class, () -> run(all(7, 9))))
        .hasCauseThat()
        .isInstanceOf(DivergenceException.class);
    assertThat(paid()).hasSize(2);
  }

  @Test
  void noStepIsAnothersFallbackOnAnyChainOrInAnySequence() {
    Consumer<Bundle> script =
        bundle ->
            bundle.executeAll(
                List.of(
                    Sequence.<String, String, WriteOutput>of(
                            "s",
                            "1.0.0",
                            "",
                            WriteOutput.class,
                            (steps, none, input) -> steps.execute(a.pay(7, 1)).output())
                        .bind("", ""),
                    far.credit(8, 1),
                    a.credit(9, 1)));
    Consumer<Bundle> sequenceFirst =
        bundle -> {
          Run.of(bundle).useThreads(tasks -> List.of(2, 1, 0).forEach(i -> tasks.get(i).run()));
          script.accept(bundle);
        };
    failsAt(7, sequenceFirst);
    assertEndsWith(script, "7:1", "8:1", "9:1");
  }

  @Test
  void aWriteAfterAFailedListIsItsFallback() {
    Consumer<Bundle> script =
        bundle -> orElse(() -> all(7, 8).accept(bundle), () -> bundle.execute(far.credit(8, 2)));
    world.chain(0).block(8);
    run(script);
    world.heal();
    assertEndsWith(script, "7:1", "8:2");
  }

  @Test
  void executingAFailedListAgainRepeatsNoStepThatFinished() {
    world.chain(0).block(8);
    assertEndsWith(
        bundle ->
            orElse(
                () -> all(7, 8).accept(bundle),
                () -> {
                  world.heal();
                  assertThat(bundle.executeAll(payments(7, 8))).hasSize(2);
                }),
        "7:1",
        "8:1");
  }

  @Test
  void executingAListAgainAfterAnErrorInOneOfItsStepsRepeatsNoOther() {
    AtomicBoolean broken = new AtomicBoolean(true);
    Sequence<String, String, WriteOutput> asserting =
        Sequence.of(
            "s",
            "1.0.0",
            "",
            WriteOutput.class,
            (steps, none, input) -> {
              if (broken.getAndSet(false)) {
                throw new AssertionError("not yet");
              }
              return steps.execute(far.pay(8, 1)).output();
            });
    run(
        bundle -> {
          List<Step<WriteOutput>> steps = List.of(a.pay(7, 1), asserting.bind("", ""));
          assertThrows(AssertionError.class, () -> bundle.executeAll(steps));
          bundle.executeAll(steps);
        });
    assertThat(paid()).containsExactly("7:1", "8:1");
  }

  @Test
  void executingAListAgainAfterAnErrorInTheMiddleOfSendingRepeatsNoWrite() {
    AtomicBoolean broken = new AtomicBoolean(true);
    world.onBoundary(
        what -> {
          if (!paid().isEmpty() && broken.getAndSet(false)) {
            throw new LinkageError("a class is missing");
          }
        });
    run(
        bundle -> {
          assertThrows(LinkageError.class, () -> all(7, 8, 9).accept(bundle));
          all(7, 8, 9).accept(bundle);
        });
    assertThat(paid()).containsExactly("7:1", "8:1", "9:1");
  }

  @Test
  void aRetryPolicyTriesTheFailedWritesAgain() {
    world.chain(0).block(8);
    world.onBoundary(
        what -> {
          if (disk.has(JOURNAL) && disk.text(JOURNAL).contains("\"failed\"")) {
            world.heal();
          }
        });
    assertEndsWith(bundle -> bundle.executeAll(payments(7, 8, 9), RETRY), "7:1", "8:1", "9:1");
  }

  @Test
  void sequencesRunSideBySideAndAreReportedInTheListsOrder() {
    CyclicBarrier both = new CyclicBarrier(2);
    Sequence<String, Integer, Integer> meeting =
        Sequence.of(
            "meeting",
            "1.0.0",
            "",
            Integer.class,
            (steps, none, number) -> {
              both.await(1, TimeUnit.MINUTES);
              return number;
            });
    run(
        bundle -> {
          assertThat(bundle.executeAll(List.<Step<Integer>>of())).isEmpty();
          bundle.executeAll(List.of(meeting.bind("", 1), meeting.bind("", 2)));
          assertThat(bundle.reports().stream().<Object>map(Report::output).toList())
              .containsExactly(1, 2)
              .inOrder();
        });
  }

  @Test
  void aNewTurnInFrontTakesNoRecordedTurnsPlace() {
    Function<List<Integer>, Consumer<Bundle>> turns =
        payees ->
            bundle ->
                bundle.executeAll(
                    payees.stream()
                        .map(
                            n ->
                                sequence(
                                    "turn",
                                    steps ->
                                        steps.execute(
                                            a.pay(
                                                steps.remember("payee", Integer.class, () -> n),
                                                1))))
                        .toList());
    run(turns.apply(List.of(7)));
    assertEndsWith(turns.apply(List.of(8, 7)), "7:1", "8:1");
  }

  @Test
  void aListThatWasKilledBeforeItCameToOneOfItsChainsResumesOnAny() {
    Sequence<String, String, WriteOutput> hiding =
        Sequence.of(
            "s",
            "1.0.0",
            "",
            WriteOutput.class,
            (steps, none, input) -> steps.execute(far.pay(8, 1)).output());
    Function<Consumer<List<Runnable>>, Consumer<Bundle>> script =
        threads ->
            bundle -> {
              Run.of(bundle).useThreads(threads);
              bundle.executeAll(List.of(a.pay(7, 1), hiding.bind("", "")));
            };
    killed(
        script.apply(
            tasks -> {
              tasks.get(1).run();
              world.kill();
            }));
    assertEndsWith(script.apply(tasks -> tasks.forEach(Runnable::run)), "7:1", "8:1");
  }

  @Test
  void aListMayStartOnANewChainIfItHasAKnownOneToo() {
    run(all(7));
    assertEndsWith(
        bundle -> {
          Run.of(bundle).useThreads(tasks -> tasks.forEach(Runnable::run));
          bundle.executeAll(List.of(far.pay(8, 1), a.pay(7, 1)));
        },
        "7:1",
        "8:1");
  }
}
