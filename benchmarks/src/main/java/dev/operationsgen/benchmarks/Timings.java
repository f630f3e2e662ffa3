package dev.operationsgen.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Times several things in turn, so that a busy moment hits them alike, and keeps the medians. */
final class Timings {
  interface Action {
    void run() throws Exception;
  }

  private record Subject(Action prepare, Action timed, List<Double> millis) {}

  private final Map<String, Subject> subjects = new LinkedHashMap<>();

  Timings add(String name, Action prepare, Action timed) {
    subjects.put(name, new Subject(prepare, timed, new ArrayList<>()));
    return this;
  }

  /** Runs one round to warm up, and then the rounds that count. */
  Timings measure(int rounds) throws Exception {
    for (int round = 0; round <= rounds; round++) {
      for (Subject subject : subjects.values()) {
        subject.prepare().run();
        long start = System.nanoTime();
        subject.timed().run();
        if (round > 0) {
          subject.millis().add((System.nanoTime() - start) / 1e6);
        }
      }
    }
    subjects.forEach(
        (name, subject) ->
            System.out.printf(
                "%-42s %7.0f ms  (%.0f to %.0f)%n",
                name,
                median(name),
                Collections.min(subject.millis()),
                Collections.max(subject.millis())));
    return this;
  }

  void printRatio(String slower, String faster) {
    System.out.printf("%s / %s = %.1f%n", slower, faster, median(slower) / median(faster));
  }

  private double median(String name) {
    List<Double> sorted = requireNonNull(subjects.get(name)).millis().stream().sorted().toList();
    return sorted.get(sorted.size() / 2);
  }
}
