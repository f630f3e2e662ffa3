package dev.operationsgen.simulation.script;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.simulation.script.Statement.Loop;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Plays {@code -Dhistories} random histories from {@code -Dseed} on. */
class SimulationTest {
  private static final PrintStream WARNINGS = System.err;
  private static final long FIRST = Long.getLong("seed", 0);
  private static final long HISTORIES = Long.getLong("histories", 2_000);

  private static final int MOST_RUNS_SHOWN = 9;

  private final LongAdder runs = new LongAdder();
  private final LongAdder advice = new LongAdder();

  @BeforeAll
  static void hideWarnings() {
    System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
  }

  @AfterAll
  static void showWarnings() {
    System.setErr(WARNINGS);
  }

  @Test
  void noHistoryBreaksAPromise() {
    List<Long> failing =
        LongStream.range(FIRST, FIRST + HISTORIES).parallel().filter(this::fails).boxed().toList();

    assertWithMessage("%s", failing.isEmpty() ? "" : explain(failing.get(0)))
        .that(failing)
        .isEmpty();
    System.out.printf(
        "%d histories, %d runs, %d pieces of advice followed%n",
        HISTORIES, runs.sum(), advice.sum());
  }

  private boolean fails(long seed) {
    Simulation simulation = new Simulation(RandomHistory.of(seed));
    boolean failed = simulation.play().isPresent();
    if (failed) {
      System.out.println("seed " + seed + " fails");
    }
    runs.add(simulation.runs());
    advice.add(simulation.advice());
    return failed;
  }

  private static String explain(long seed) {
    History whole = RandomHistory.of(seed);
    Optional<Violation.Kind> kind = kindOfViolation(whole);
    History small = Shrinker.shrink(whole, history -> kindOfViolation(history).equals(kind));
    Simulation simulation = new Simulation(small);
    return "-Dseed=%d -Dhistories=1: %s%n%s%s"
        .formatted(
            seed,
            simulation.play().orElseThrow().getMessage(),
            small,
            String.join("\n", simulation.log().stream().limit(MOST_RUNS_SHOWN).toList()));
  }

  private static Optional<Violation.Kind> kindOfViolation(History history) {
    return new Simulation(history).play().map(violation -> violation.kind);
  }

  @Test
  void anEditDoesNotPayAgainWhatATurnHadFromAnEqualOneOnAnotherThread() {
    assertThat(new Simulation(RandomHistory.of(46_118)).play()).isEmpty();
  }

  @Test
  void aTurnThatWasKilledInThePlaceOfAnotherKeepsWhatItHasRemembered() {
    assertThat(new Simulation(RandomHistory.of(357)).play()).isEmpty();
  }

  @Test
  void whatALaterAttemptOfAFinishedTurnHasPaidServesAnEqualTurn() {
    assertThat(new Simulation(RandomHistory.of(99_888)).play()).isEmpty();
  }

  @Test
  void aSeedAlwaysPlaysTheSameWayThreadsIncluded() {
    for (long seed = 0; seed < 50; seed++) {
      List<Simulation> twice =
          List.of(new Simulation(RandomHistory.of(seed)), new Simulation(RandomHistory.of(seed)));
      twice.forEach(Simulation::play);
      // A salt makes each of Solana's signatures new.
      List<String> logs =
          twice.stream().map(played -> played.log().toString().replaceAll("\\w{80,}", "")).toList();
      assertThat(logs.get(0)).isEqualTo(logs.get(1));
    }
  }

  @Test
  void aHistoryShrinksToWhatItsFailureNeeds() {
    History large =
        LongStream.iterate(0, seed -> seed + 1)
            .mapToObj(RandomHistory::of)
            .filter(
                history -> hasLoop(history) && Statement.all(history.scripts().get(0)).count() > 10)
            .findFirst()
            .orElseThrow();
    History small = Shrinker.shrink(large, SimulationTest::hasLoop);

    assertThat(small.scripts().stream().flatMap(Statement::all).count()).isEqualTo(1);
    assertThat(small.rounds()).isEmpty();
  }

  private static boolean hasLoop(History history) {
    return history.scripts().stream().flatMap(Statement::all).anyMatch(Loop.class::isInstance);
  }
}
