package dev.operationsgen.benchmarks;

import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the benchmarks that the arguments name, or all of them. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    System.out.printf(
        "Java %s, %d cores%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    for (String name :
        args.length > 0
            ? List.of(args)
            : List.of(
                "generator", "codec", "journal", "environment", "sending", "pipeline", "solana")) {
      Path folder = Files.createTempDirectory("operations-gen-benchmark");
      System.out.printf("%n== %s%n", name);
      try {
        switch (name) {
          case "generator" -> new GeneratorBenchmark(folder).run();
          case "codec" -> CodecBenchmark.run(folder);
          case "journal" -> JournalBenchmark.run(folder);
          case "environment" -> EnvironmentBenchmark.run();
          case "sending" -> new SendingBenchmark(folder).run();
          case "pipeline" -> new PipelineBenchmark(folder).run();
          case "solana" -> new SolanaBenchmark(folder).run();
          default -> throw new IllegalArgumentException("no benchmark is named " + name);
        }
      } finally {
        DurableFiles.deleteTree(folder);
      }
    }
  }
}
