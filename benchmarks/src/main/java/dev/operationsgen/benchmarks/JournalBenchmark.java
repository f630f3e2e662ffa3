package dev.operationsgen.benchmarks;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Opening and replaying a journal, beside one a tenth as long, and beside only parsing its lines.
 */
final class JournalBenchmark {
  private static final int ROUNDS = 7;
  private static final Operation<String, Integer, Integer> STEP =
      Operation.of("benchmark:step", "1.0.0", "", Integer.class, (bundle, none, input) -> input);

  private JournalBenchmark() {}

  static void run(Path folder) throws Exception {
    Timings timings = new Timings();
    for (int steps : List.of(10_000, 100_000)) {
      Path journal = folder.resolve(steps + ".journal");
      script(journal, steps);
      timings
          .add("open " + steps, () -> {}, () -> Bundle.journaled(journal).close())
          .add("open and replay " + steps, () -> {}, () -> script(journal, steps))
          .add("Jackson alone " + steps, () -> {}, () -> parse(journal));
    }
    timings.measure(ROUNDS);
    timings.printRatio("open 100000", "open 10000");
    timings.printRatio("open and replay 100000", "open and replay 10000");
  }

  /** Half of the steps are identical, so that counting occurrences is measured too. */
  private static void script(Path journal, int steps) {
    try (Bundle bundle = Bundle.journaled(journal)) {
      for (int i = 0; i < steps; i++) {
        bundle.execute(STEP.bind("", i % 2 == 0 ? 0 : i));
      }
    }
  }

  private static void parse(Path journal) throws IOException {
    List<String> lines = Files.readAllLines(journal);
    for (String line : lines.subList(1, lines.size())) {
      StoredValues.MAPPER.readTree(line.substring(line.indexOf(' ')));
    }
  }
}
