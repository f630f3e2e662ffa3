package dev.operationsgen.benchmarks;

import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.TestRuntime;

/** Starting and stopping a test runtime with two chains, beside one local chain alone. */
final class EnvironmentBenchmark {
  private static final int ROUNDS = 9;

  private EnvironmentBenchmark() {}

  static void run() throws Exception {
    new Timings()
        .add("one local chain", () -> {}, () -> LocalChain.start().close())
        .add("two-chain runtime", () -> {}, () -> main(new String[0]))
        .add(
            "two-chain runtime, in a new JVM",
            () -> {},
            Command.java("-cp", Command.CLASS_PATH, EnvironmentBenchmark.class.getName())::run)
        .measure(ROUNDS);
  }

  public static void main(String[] args) {
    TestRuntime.builder().chains(2).start().close();
  }
}
