package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.simulation.world.Coin;
import java.math.BigInteger;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Operations with one identity, which only what their handlers capture tells apart. */
class CapturedValuesTest extends Scenario {
  private record Employee(String name) {}

  private static final class Cursor {
    Address current;
    int amount;
  }

  private final AtomicInteger handlerRuns = new AtomicInteger();

  static Stream<Named<BiFunction<Coin, Integer, Object>>> holders() {
    return Stream.of(
        Named.of("address", (coin, i) -> Coin.address(i)),
        Named.of("index", (coin, i) -> i),
        Named.of("amount", (coin, i) -> BigInteger.valueOf(i)),
        Named.of("bytes", (coin, i) -> Bytes.utf8("" + i)),
        Named.of("record", (coin, i) -> new Employee("e" + i)),
        Named.of(
            "entry's key", (coin, i) -> new HashMap<>(Map.of(i, 0)).entrySet().iterator().next()),
        Named.of("map's value", (coin, i) -> Map.of(0, i)),
        Named.of("optional", (coin, i) -> Optional.of(List.of(i))),
        Named.of("call", (coin, i) -> coin.pay(7, i)),
        Named.of("array", (coin, i) -> new Address[] {Coin.address(i)}),
        Named.of("list", (coin, i) -> new ArrayList<>(List.of(Coin.address(i)))),
        Named.of("row", (coin, i) -> ("e" + i + ",10").split(",", -1)),
        Named.of("amounts", (coin, i) -> new HashMap<>(Map.of("e", BigInteger.valueOf(i)))),
        Named.of("addresses as text", (coin, i) -> new ArrayList<>(List.of("0x" + i))),
        Named.of(
            "bean",
            (coin, i) -> {
              Cursor row = new Cursor();
              row.amount = i;
              return row;
            }),
        Named.of("reference", (coin, i) -> new AtomicReference<>(Coin.address(i))),
        Named.of(
            "field",
            (coin, i) -> {
              Cursor cursor = new Cursor();
              cursor.current = Coin.address(i);
              return cursor;
            }));
  }

  /** The payee is hidden in a class of the JDK's, so that only {@code captured} shows. */
  private Step<Void> turn(int payee, Object captured) {
    AtomicInteger hidden = new AtomicInteger(payee);
    return sequence(
        "turn",
        steps -> {
          handlerRuns.addAndGet(captured == null ? 0 : 1);
          steps.execute(a.pay(hidden.get(), 1));
        });
  }

  @ParameterizedTest
  @MethodSource("holders")
  void aLoopResumedInAnotherOrderPaysEveryoneOnce(BiFunction<Coin, Integer, Object> holder) {
    killed(bundle -> List.of(1, 2).forEach(i -> bundle.execute(turn(i, holder.apply(a, i)))));
    refused(bundle -> List.of(2, 3, 1).forEach(i -> bundle.execute(turn(i, holder.apply(a, i)))));
    handlerRuns.set(0);
    assertEndsWith(
        afterARead(
            bundle ->
                List.of(3, 2, 4, 1)
                    .forEach(i -> bundle.execute(turn(i, holder.apply(a, i)), LEAVE))),
        "1:1",
        "2:1",
        "3:1",
        "4:1");
    assertThat(handlerRuns.get()).isEqualTo(3);
  }

  @Test
  void aWriteThatAllTurnsShareIsMadeOnceForEach() {
    BiFunction<Integer, Boolean, Step<Void>> turn =
        (payee, dies) -> {
          AtomicReference<Boolean> hidden = new AtomicReference<>(dies);
          return sequence(
              "turn",
              steps -> {
                steps.execute(a.credit(9, 1));
                steps.execute(
                    a.pay(
                        payee,
                        steps.remember("bonus", Integer.class, handlerRuns::incrementAndGet)));
                if (hidden.get()) {
                  world.kill();
                }
              });
        };
    killed(bundle -> List.of(1, 2).forEach(i -> bundle.execute(turn.apply(i, i == 2))));
    run(bundle -> List.of(3, 2, 1).forEach(i -> bundle.execute(turn.apply(i, false), LEAVE)));
    run(bundle -> List.of(1, 3, 2).forEach(i -> bundle.execute(turn.apply(i, false))));
    assertThat(paid()).containsExactly("9:1", "9:1", "9:1", "1:1", "2:2", "3:1");
  }

  @Test
  void aValueThatDoesNotMatterRunsTheHandlerAgainAndChangesNothing() {
    List<Report<?>> reports = new ArrayList<>();
    for (String time : List.of("noon", "night")) {
      run(afterARead(bundle -> reports.add(bundle.execute(turn(1, time)))));
    }
    assertThat(handlerRuns.get()).isEqualTo(2);
    assertThat(reports.get(1).id()).isEqualTo(reports.get(0).id());
    assertEndsWith(
        bundle -> List.of(1, 1).forEach(i -> bundle.execute(turn(i, "night"))), "1:1", "1:1");
  }

  @Test
  void aFinishedHandlerThatRunsAgainHasItsLastInputAndMeetsTheFailuresThatItSwallowed() {
    world.chain(0).block(1);
    for (String time : List.of("noon", "night")) {
      Sequence<String, Boolean, Void> pay =
          Sequence.of(
              "pay",
              "1.0.0",
              "",
              Void.class,
              (steps, none, nearby) -> {
                steps.execute((nearby && !time.isEmpty() ? a : far).pay(7, 1));
                orElse(() -> steps.execute(a.credit(8, 1)), () -> {});
                return null;
              });
      run(bundle -> bundle.execute(pay.bind("", true, (attempt, failure, before) -> false), RETRY));
      world.heal();
    }
    assertThat(paid()).containsExactly("7:1");
  }

  @Test
  void aCheckThatNoLongerHoldsStopsAnotherTurnButNotTheFinishedOperation() {
    BiFunction<Object, Integer, Consumer<Bundle>> script =
        (captured, funds) -> {
          AtomicInteger hidden = new AtomicInteger(funds);
          return bundle ->
              bundle.execute(
                  sequence(
                      "s",
                      steps -> {
                        Integer.parseInt(hidden.get() > 0 && captured != null ? "1" : "not funded");
                        steps.execute(a.pay(7, 1));
                      }));
        };
    run(script.apply("noon", 1));
    assertEndsWith(script.apply("night", 0), "7:1");
    assertThrows(NumberFormatException.class, () -> run(script.apply(Coin.address(8), 0)));
  }

  @Test
  void aLoopGoesPastATurnThatFailedAfterItsFirstWrite() {
    world.chain(0).block(11);
    assertEndsWith(
        bundle ->
            List.of(1, 2)
                .forEach(
                    i ->
                        orElse(
                            () ->
                                bundle.execute(
                                    sequence(
                                        "turn",
                                        steps ->
                                            List.of(a.pay(i, 1), a.credit(10 + i, 1))
                                                .forEach(steps::execute))),
                            () -> {})),
        "1:1",
        "2:1",
        "12:1");
  }

  @Test
  void aCollectionThatAnotherThreadIsChangingIsPassedOver() {
    Collection<String> busy =
        new AbstractCollection<>() {
          @Override
          public Iterator<String> iterator() {
            throw new ConcurrentModificationException();
          }

          @Override
          public int size() {
            return 1;
          }
        };
    assertEndsWith(bundle -> bundle.execute(turn(1, busy)), "1:1");
  }

  @Test
  void turnsThatRanSideBySideResumeInAnyOrderUntilTheValuesOfOneChange() {
    BiFunction<Integer, Consumer<Bundle>, Step<Void>> turn =
        (payee, rest) -> {
          Consumer<Bundle> hidden = rest.andThen(steps -> {});
          return sequence("turn", steps -> hidden.accept(payee > 0 ? steps : null));
        };
    killed(
        bundle ->
            bundle.execute(
                turn.apply(
                    1,
                    steps -> {
                      onAnotherThread(
                          () -> bundle.execute(turn.apply(2, other -> other.execute(a.pay(2, 1)))));
                      world.kill();
                    })));
    String cutOff = disk.text(JOURNAL);
    refused(bundle -> bundle.execute(turn.apply(3, steps -> steps.execute(a.pay(3, 1)))));
    disk.replace(JOURNAL, cutOff);
    assertEndsWith(
        bundle ->
            List.of(1, 2)
                .forEach(i -> bundle.execute(turn.apply(i, steps -> steps.execute(a.pay(i, 1))))),
        "1:1",
        "2:1");
  }

  @Test
  void anotherTurnsRecordDoesNotHideThatATurnsOwnWriteWasEdited() {
    AtomicInteger amount = new AtomicInteger(10);
    AtomicReference<Runnable> meanwhile = new AtomicReference<>(() -> {});
    Consumer<Bundle> body =
        steps -> {
          steps.execute(a.pay(7, amount.get()));
          meanwhile.getAndSet(world::kill).run();
        };
    Consumer<Bundle> hidden = body.andThen(steps -> {});
    killed(
        bundle -> {
          meanwhile.set(
              () -> {
                amount.set(11);
                CompletableFuture.runAsync(
                        () -> bundle.execute(sequence("turn", hidden)),
                        task -> new Thread(task).start())
                    .exceptionally(e -> null)
                    .join();
              });
          bundle.execute(sequence("turn", hidden));
        });
    assertThat(paid()).containsExactly("7:10", "7:11");
    refused(bundle -> bundle.execute(sequence("turn", hidden)));
  }

  @Test
  void countsAndLogsThatAHandlerKeepsAreNotCapturedValues() {
    List<String> log = new ArrayList<>();
    int[] calls = {0};
    for (int i = 0; i < 2; i++) {
      run(
          afterARead(
              bundle ->
                  bundle.execute(
                      sequence(
                          "s",
                          steps -> {
                            log.add("call " + calls[0]++);
                            steps.execute(a.pay(1, 1));
                          }))));
    }
    assertThat(log).containsExactly("call 0");
  }

  @Test
  void aRetryByHandThatCapturesItsNumberRepeatsNoWriteAndChangesNone() {
    Consumer<Boolean> script =
        changes ->
            run(
                bundle -> {
                  for (int attempt : List.of(1, 2)) {
                    Step<Void> step =
                        sequence(
                            "s",
                            changes,
                            steps -> {
                              steps.execute(changes ? b.credit(8, attempt) : a.pay(7, 1));
                              if (attempt == 1) {
                                throw new IllegalStateException();
                              }
                            });
                    if (attempt == 1) {
                      assertThrows(IllegalStateException.class, () -> bundle.execute(step));
                    } else {
                      bundle.execute(step);
                    }
                  }
                });
    script.accept(false);
    script.accept(false);
    disk.replace(JOURNAL, null);
    assertThrows(DivergenceException.class, () -> script.accept(true));
    assertThat(paid()).containsExactly("7:1", "8:1");
  }

  private static String lookUp(Bundle bundle, Supplier<Object> value) {
    return bundle
        .execute(
            Operation.of(
                    "look-up",
                    "1.0.0",
                    "",
                    String.class,
                    (steps, none, input) -> value.get().toString())
                .bind("", ""))
        .output();
  }

  @Test
  void anOperationWithoutStepsNeverGivesAnotherTurnsOutput() {
    List<List<Object>> loops =
        List.of(
            List.of(Coin.address(1)), List.of(Coin.address(2)), List.of(1, 2), List.of(3, 2, 1));
    for (List<Object> loop : loops) {
      run(
          bundle ->
              loop.forEach(
                  item -> assertThat(lookUp(bundle, () -> item)).isEqualTo(item.toString())));
    }
  }

  @Test
  void anOperationWithoutStepsReplaysInOrderWhenAValueOfTheWholeRunChanges() {
    List<String> outputs = new ArrayList<>();
    for (List<String> run :
        List.of(List.of("a"), List.of("b", "b"), List.of("b", "b"), List.of("c", "c"))) {
      run(
          bundle ->
              run.forEach(
                  name -> outputs.add(lookUp(bundle, () -> name + handlerRuns.incrementAndGet()))));
    }
    assertThat(outputs).containsExactly("a1", "a1", "b2", "a1", "b2", "a1", "b2").inOrder();
  }

  @Test
  void aHandlerThatHasCapturedALargeTangleStillReplays() {
    List<Object> tangle = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      tangle.add(tangle);
    }
    assertEndsWith(afterARead(bundle -> bundle.execute(turn(1, tangle))), "1:1");
    assertThat(handlerRuns.get()).isEqualTo(1);
  }
}
