package dev.operationsgen.runtime;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperationsTest {
  private static final ExecuteOptions THREE_TRIES =
      ExecuteOptions.defaults().withRetry(new RetryPolicy(3, Duration.ZERO, Duration.ZERO));

  @TempDir Path folder;
  private final List<Object> seen = new ArrayList<>();

  private final Operation<String, BigInteger, BigInteger> twice =
      Operation.of(
          "math:twice",
          "1.2",
          "Doubles",
          BigInteger.class,
          (bundle, none, input) -> {
            seen.add(input);
            return input.shiftLeft(1);
          });

  private <T> T run(Function<Bundle, T> script) {
    try (Bundle bundle = Bundle.journaled(folder.resolve("a.journal"))) {
      return script.apply(bundle);
    }
  }

  private <I> Operation<String, I, Void> failing(Supplier<Exception> failure) {
    return Operation.of(
        "fail",
        "1.0.0",
        "",
        Void.class,
        (bundle, none, input) -> {
          seen.add(input);
          throw failure.get();
        });
  }

  @Test
  void aReplayGivesEveryDigitAndTheSameReport() {
    BigInteger large = BigInteger.TWO.pow(200).add(BigInteger.ONE);
    Report<BigInteger> first = run(bundle -> bundle.execute(twice.bind("", large)));
    Report<BigInteger> again = run(bundle -> bundle.execute(twice.bind("", large)));

    assertThat(seen).hasSize(1);
    assertThat(again.output()).isEqualTo(BigInteger.TWO.pow(201).add(BigInteger.TWO));
    assertThat(again.id()).isEqualTo(first.id());
    assertThat(again.timestamp()).isEqualTo(first.timestamp());
    assertThat(List.of(first.replayed(), again.replayed())).containsExactly(false, true).inOrder();
  }

  @Test
  void aKeyTellsStepsApartAndForcingAppliesOncePerJournal() {
    Step<BigInteger> step = twice.bind("", BigInteger.ONE);
    run(bundle -> bundle.execute(step));
    for (int i = 0; i < 2; i++) {
      run(bundle -> bundle.execute(step, ExecuteOptions.defaults().withIdempotencyKey("other")));
      run(bundle -> bundle.execute(step, ExecuteOptions.defaults().forced()));
    }
    assertThat(seen).hasSize(3);
  }

  @Test
  void theOrderOfAMapOrSetIsNoPartOfAnIdentity() {
    Operation<String, Object, Boolean> note =
        Operation.of("note", "1.0.0", "", Boolean.class, (bundle, none, input) -> seen.add(input));
    for (List<String> keys : List.of(List.of("a", "b"), List.of("b", "a"))) {
      Map<String, Set<String>> input = new LinkedHashMap<>();
      keys.forEach(key -> input.put(key, new LinkedHashSet<>(keys)));
      run(bundle -> bundle.execute(note.bind("", input)));
    }
    assertThat(seen).hasSize(1);
  }

  @Test
  void aRememberedValueIsAskedForOnce() {
    List<UUID> values = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      run(
          bundle ->
              values.addAll(
                  List.of(
                      bundle.remember("salt", UUID.class, UUID::randomUUID),
                      bundle.remember("salt", UUID.class, UUID::randomUUID))));
    }
    assertThat(Set.copyOf(values)).hasSize(1);
  }

  @Test
  void theHookGivesEachRetryItsInputAndTheFirstInputIsTheIdentity() {
    Operation<String, Integer, Integer> fromThree =
        Operation.of(
            "picky",
            "1.0.0",
            "",
            Integer.class,
            (bundle, none, input) -> {
              seen.add(input);
              if (input < 3) {
                throw new IOException("too small");
              }
              return input;
            });
    for (int i = 0; i < 2; i++) {
      assertThat(
              run(bundle ->
                      bundle.execute(
                          fromThree.bind("", 1, (attempt, failure, previous) -> previous + 1),
                          THREE_TRIES))
                  .output())
          .isEqualTo(3);
    }
    assertThat(seen).containsExactly(1, 2, 3).inOrder();
  }

  @Test
  void everyFailedAttemptIsReportedAndTheLastIsThrown() {
    Bundle bundle = Bundle.inMemory();
    OperationException thrown =
        assertThrows(
            OperationException.class,
            () -> bundle.execute(failing(() -> new IOException("down")).bind("", 1), THREE_TRIES));

    assertThat(thrown).hasCauseThat().isInstanceOf(IOException.class);
    assertThat(bundle.reports().stream().map(report -> report.error().orElseThrow()).toList())
        .containsExactlyElementsIn(
            Collections.nCopies(3, "fail failed: java.io.IOException: down"));
  }

  @Test
  void anUnrecoverableCauseEndsRetrying() {
    assertThrows(
        IllegalStateException.class,
        () ->
            Bundle.inMemory()
                .execute(
                    failing(() -> new IllegalStateException(new UnrecoverableException("stop")))
                        .bind("", 1),
                    THREE_TRIES));
    assertThat(seen).hasSize(1);
  }

  @Test
  void anInterruptEndsRetryingIsKeptAndLosesNoRecord() {
    ExecuteOptions patient = ExecuteOptions.defaults().withRetry(RetryPolicy.attempts(3));
    for (Exception failure : List.of(new InterruptedException(), new IOException())) {
      if (failure instanceof IOException) {
        Thread.currentThread().interrupt();
      }
      assertThrows(
          OperationException.class,
          () -> run(bundle -> bundle.execute(failing(() -> failure).bind("", 1), patient)));
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void pausesDoubleUpToTheirLimit() {
    RetryPolicy policy = new RetryPolicy(99, Duration.ofSeconds(1), Duration.ofSeconds(5));
    assertThat(
            IntStream.of(1, 2, 3, 4, 98)
                .mapToObj(attempt -> policy.delayAfter(attempt).toSeconds())
                .toList())
        .containsExactly(1L, 2L, 4L, 5L, 5L)
        .inOrder();
  }

  @Test
  void anInputThatCannotBeStoredIsRefusedBeforeItsHandlerRuns() {
    UnrecoverableException refusal =
        assertThrows(
            UnrecoverableException.class,
            () -> Bundle.inMemory().execute(failing(IOException::new).bind("", new Object())));
    assertThat(refusal).hasMessageThat().contains("its input cannot be stored");
    assertThat(seen).isEmpty();
  }

  @Test
  void aListIsReplayedOnceARecordSaysWhatItHolds() {
    record Amounts(List<BigInteger> all) {}
    Amounts amounts = new Amounts(List.of(BigInteger.ONE));

    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () -> run(bundle -> bundle.remember("amounts", List.class, amounts::all))))
        .hasMessageThat()
        .contains("wrap it in a record");
    run(bundle -> bundle.remember("amounts", Amounts.class, () -> amounts));

    Amounts replayed =
        run(bundle -> bundle.remember("amounts", Amounts.class, () -> new Amounts(List.of())));
    assertThat(replayed).isEqualTo(amounts);
  }

  @Test
  void reportsExportAsTheGoFrameworkStoresThemAlsoAfterAReplay() throws IOException {
    Sequence<String, BigInteger, BigInteger> fourTimes =
        Sequence.of(
            "math:four-times",
            "1.0.0",
            "a<b",
            BigInteger.class,
            (bundle, none, input) ->
                bundle
                    .execute(twice.bind("", bundle.execute(twice.bind("", input)).output()))
                    .output());
    Function<Bundle, String> script =
        bundle -> Report.toJson(List.of(bundle.execute(fourTimes.bind("", BigInteger.TEN))));
    String text = run(script);
    JsonNode json = new ObjectMapper().readTree(text);

    assertThat(json.get(0).propertyStream().map(Map.Entry::getKey).toList())
        .containsExactly(
            "id", "definition", "output", "input", "timestamp", "error", "childOperationReports")
        .inOrder();
    assertThat(json.get(0).get("definition").toString())
        .isEqualTo("{\"id\":\"math:twice\",\"version\":\"1.2.0\",\"description\":\"Doubles\"}");
    assertThat(json.get(0).get("childOperationReports").isNull()).isTrue();
    assertThat(json.get(2).get("output").asInt()).isEqualTo(40);
    assertThat(json.get(2).get("childOperationReports"))
        .containsExactly(json.get(0).get("id"), json.get(1).get("id"))
        .inOrder();
    assertThat(text).contains("a\\u003cb");
    assertThat(run(script)).isEqualTo(text);
  }

  @Test
  void selectorsAreUnsigned() throws IOException {
    ChainSelector sepolia = ChainSelector.of("16015286601757825753");
    assertThat(sepolia).isGreaterThan(ChainSelector.of("5009297550715157269"));
    assertThat(new ObjectMapper().writeValueAsString(sepolia)).isEqualTo("16015286601757825753");
    assertThat(new ObjectMapper().readValue("16015286601757825753", ChainSelector.class))
        .isEqualTo(sepolia);
    for (String bad : List.of("0", "-1", "18446744073709551616", "")) {
      assertThrows(IllegalArgumentException.class, () -> ChainSelector.of(bad));
    }
  }
}
