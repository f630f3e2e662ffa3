package dev.operationsgen.benchmarks;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code operations status} with nothing to compile, as a whole process, beside an empty JVM. */
record PipelineBenchmark(Path folder) {
  private static final int ROUNDS = 9;
  private static final int FEW = 200;
  private static final Path EXAMPLE = Path.of("examples/deployment");

  void run() throws Exception {
    try (LocalChain alpha = LocalChain.start();
        LocalChain beta = LocalChain.builder().chainId(1337).start()) {
      Map<String, String> urls = Map.of("ALPHA_URL", alpha.url(), "BETA_URL", beta.url());
      Path example = copyOfExample("example");
      operations(example, urls, "apply", "--yes").run();
      new Timings()
          .add(
              "empty main",
              () -> {},
              Command.java("-cp", Command.CLASS_PATH, EmptyMain.class.getName())::run)
          .add(
              "status of the example, with two proposals",
              () -> {},
              operations(example, urls, "status")::run)
          .measure(ROUNDS);
      Timings timings = new Timings();
      for (int steps : List.of(FEW, 10 * FEW)) {
        Path project = copyOfExample("steps" + steps);
        Files.writeString(project.resolve("pipeline.yaml"), pipelineOf(steps));
        operations(project, urls, "check").run();
        long start = System.nanoTime();
        operations(project, urls, "apply", "--yes").run();
        System.out.printf(
            "plan and apply of %d steps, once: %.1f s%n", steps, (System.nanoTime() - start) / 1e9);
        timings.add(statusOf(steps), () -> {}, operations(project, urls, "status")::run);
      }
      timings.measure(ROUNDS).printRatio(statusOf(10 * FEW), statusOf(FEW));
    }
  }

  private static String statusOf(int steps) {
    return "status of " + steps + " finished steps";
  }

  private static String pipelineOf(int steps) {
    return IntStream.range(1, steps)
        .mapToObj(
            step ->
                "- {id: mint-%d, chains: alpha, calls: [{write: Token.mint, args: ['${deployer}', %1$d]}]}\n"
                    .formatted(step))
        .collect(
            joining(
                "",
                "version: 1\nsteps:\n- {id: token, chains: alpha, calls: [{deploy: Token, args: [T, 0]}]}\n",
                ""));
  }

  private Path copyOfExample(String name) throws IOException {
    Path copy = folder.resolve(name);
    try (Stream<Path> files = Files.walk(EXAMPLE)) {
      for (Path file : files.filter(each -> !each.startsWith(EXAMPLE.resolve("target"))).toList()) {
        Files.copy(file, copy.resolve(EXAMPLE.relativize(file)));
      }
    }
    return copy;
  }

  private static Command operations(Path project, Map<String, String> variables, String... words) {
    Stream<Object> launcher =
        Stream.of(
            "sh",
            "-c",
            "cd \"$0\" && exec \"$@\"",
            project,
            Path.of("bin/operations").toAbsolutePath());
    Command command = Command.of(Stream.concat(launcher, Stream.of(words)).toArray());
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      command = command.with(variable.getKey(), variable.getValue());
    }
    return command;
  }
}
