package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.simulation.world.Killed;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What may happen to a journal's file. */
class DiskTest extends Scenario {
  private static final String LOCK = "/repo/.pay.journal.lock";
  private static final String RESCUED = JOURNAL + ".rescued";

  private void payTwo(Bundle bundle) {
    List.of(a.pay(7, 1), a.pay(8, 1)).forEach(bundle::execute);
  }

  /** Runs the script with an event at one boundary, and returns whether it came that far. */
  private boolean runWith(int boundary, Runnable event) {
    AtomicInteger left = new AtomicInteger(boundary);
    world.onBoundary(
        what -> {
          if (left.getAndDecrement() == 0) {
            event.run();
          }
        });
    try {
      run(this::payTwo);
    } catch (Killed | JournalException e) {
      assertThat(left.get()).isLessThan(0);
    }
    world.heal();
    return left.get() < 0;
  }

  private static void atEveryBoundary(IntPredicate test) {
    int boundary = 0;
    while (test.test(boundary)) {
      boundary++;
    }
    assertThat(boundary).isGreaterThan(20);
  }

  @Test
  void whatWasBroadcastOutlivesALossOfPowerAtAnyMomentAlsoAfterAKill() {
    atEveryBoundary(
        first -> {
          boolean reached = true;
          for (int second : List.of(0, 12, 16, 20)) {
            DiskTest fresh = new DiskTest();
            reached = fresh.runWith(first, fresh.world::kill);
            fresh.runWith(second, fresh.world::kill);
            fresh.disk.losePower(new Random(first));
            fresh.assertEndsWith(fresh::payTwo, "7:1", "8:1");
          }
          return reached;
        });
  }

  static Stream<Named<Consumer<DiskTest>>> mishaps() {
    return Stream.of(
        Named.of("a full disk", test -> test.disk.setFull(true)),
        Named.of("deleted", test -> test.disk.replace(JOURNAL, null)),
        Named.of("emptied", test -> test.disk.overwrite(JOURNAL, "")),
        Named.of("stashed and popped", test -> test.disk.replace(JOURNAL, test.disk.text(JOURNAL))),
        Named.of(
            "checked out on Windows",
            test -> test.disk.replace(JOURNAL, test.disk.text(JOURNAL).replace("\n", "\r\n"))));
  }

  @ParameterizedTest
  @MethodSource("mishaps")
  void aMishapAtAnyMomentOfARunLosesNoRecord(Consumer<DiskTest> mishap) {
    int opening = 10;
    atEveryBoundary(
        boundary -> {
          DiskTest fresh = new DiskTest();
          boolean reached = fresh.runWith(opening + boundary, () -> mishap.accept(fresh));
          fresh.disk.losePower(new Random(boundary));
          fresh.assertEndsWith(fresh::payTwo, "7:1", "8:1");
          return reached;
        });
  }

  @Test
  void aJournalThatIsSetBackDuringAnAppendIsWholeAgainBeforeTheBroadcast() {
    String[] before = {null};
    AtomicBoolean setBack = new AtomicBoolean();
    world.onBoundary(
        what -> {
          if (what.equals("eth_estimateGas")) {
            before[0] = disk.text(JOURNAL);
          } else if (what.equals("eth_getTransactionReceipt")) {
            world.kill();
          } else if (before[0] != null
              && disk.text(JOURNAL).contains("signed")
              && !setBack.getAndSet(true)) {
            disk.replace(JOURNAL, before[0]);
          }
        });
    killed(this::payTwo);
    assertThat(setBack.get()).isTrue();
    assertEndsWith(this::payTwo, "7:1", "8:1");
  }

  @Test
  void aJournalThatIsDeletedWhileItsTornLineIsCutOffIsPutBack() {
    for (int boundary = 0; boundary < 20; boundary++) {
      DiskTest fresh = new DiskTest();
      fresh.run(bundle -> bundle.execute(fresh.a.pay(7, 1)));
      fresh.disk.replace(JOURNAL, fresh.disk.text(JOURNAL) + "torn");
      fresh.runWith(8 + boundary, () -> fresh.disk.replace(JOURNAL, null));
      fresh.assertEndsWith(fresh::payTwo, "7:1", "8:1");
    }
  }

  @Test
  void zerosInPlaceOfTheLastNewlineLoseNoRecord() {
    run(bundle -> bundle.execute(a.pay(7, 1)));
    String whole = disk.text(JOURNAL);
    disk.replace(JOURNAL, whole.strip() + "\0\0\0");
    assertEndsWith(this::payTwo, "7:1", "8:1");
    assertThat(disk.text(JOURNAL)).startsWith(whole);
  }

  @Test
  void afterAFailedAppendNothingIsSentEvenIfTheDiskRecovers() {
    run(
        bundle -> {
          bundle.execute(a.pay(7, 1));
          disk.setFull(true);
          assertThat(assertThrows(JournalException.class, () -> bundle.execute(a.pay(8, 1))))
              .hasMessageThat()
              .containsMatch("No space left.*keep the journal, and run again");
          disk.setFull(false);
          assertThrows(JournalException.class, () -> bundle.execute(far.credit(8, 2)));
        });
    assertEndsWith(this::payTwo, "7:1", "8:1");
  }

  @Test
  void aJournalThatIsSetBackAfterTheLastRecordIsPutBackWithAWarning() {
    for (int run = 0; run < 2; run++) {
      assertThat(
              logOf(
                  () ->
                      run(
                          bundle -> {
                            payTwo(bundle);
                            disk.replace(JOURNAL, "operations-gen journal 2\n");
                          })))
          .contains("has been written anew");
    }
    assertThat(logOf(() -> run(bundle -> disk.replace(JOURNAL, disk.text(JOURNAL))))).isEmpty();
    assertEndsWith(this::payTwo, "7:1", "8:1");
  }

  @Test
  void anotherJournalInItsPlaceIsKeptAndNoRunStartsUntilTheRescuedOneIsMovedBack() {
    run(bundle -> bundle.execute(a.pay(6, 1)));
    String other = disk.text(JOURNAL);
    disk.replace(JOURNAL, null);
    JournalException stopped =
        assertThrows(
            JournalException.class,
            () ->
                run(
                    bundle -> {
                      bundle.execute(a.pay(7, 1));
                      disk.replace(JOURNAL, other);
                      bundle.execute(a.pay(8, 1));
                    }));
    assertThat(stopped)
        .hasMessageThat()
        .contains("pay.journal.rescued beside it. Move that file over the journal");
    assertThat(stopped.getSuppressed()).isEmpty();
    assertThat(assertThrows(JournalException.class, () -> run(this::payTwo)))
        .hasMessageThat()
        .contains("Move that file");
    assertThat(disk.text(JOURNAL)).isEqualTo(other);

    disk.replace(JOURNAL, disk.text(RESCUED));
    disk.replace(RESCUED, null);
    assertEndsWith(this::payTwo, "6:1", "7:1", "8:1");
  }

  @Test
  void recordsThatAnotherWriterHasAddedAreLeftAndStopTheRun() {
    run(bundle -> bundle.execute(a.pay(7, 1)));
    String shorter = disk.text(JOURNAL);
    run(this::payTwo);
    String longer = disk.text(JOURNAL);
    disk.replace(JOURNAL, shorter);
    assertThrows(
        JournalException.class,
        () ->
            run(
                bundle -> {
                  disk.overwrite(JOURNAL, longer);
                  payTwo(bundle);
                }));
    assertEndsWith(this::payTwo, "7:1", "8:1");
  }

  @Test
  void aRunWhoseLockIsReplacedSendsNothingMore() {
    for (String lock : new String[] {null, ""}) {
      JournalException stopped =
          assertThrows(
              JournalException.class,
              () ->
                  run(
                      bundle -> {
                        bundle.execute(a.pay(7, 1));
                        disk.replace(LOCK, lock);
                        bundle.execute(a.pay(lock == null ? 8 : 9, 1), LEAVE);
                      }));
      assertThat(stopped).hasMessageThat().contains("was deleted or replaced during the run");
    }
    assertThat(paid()).doesNotContain("9:1");
  }
}
