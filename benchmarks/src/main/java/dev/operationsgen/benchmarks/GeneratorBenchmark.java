package dev.operationsgen.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Whole generator processes on the contracts of CCIP 2.0.0, with every function selected. */
final class GeneratorBenchmark {
  private static final String LAUNCHER = "bin/operations-gen";
  private static final int ROUNDS = 9;
  private static final int EDITS = 15;

  private final Path folder;
  private final Path abis;
  private final Path bytecode;
  private final Path output;

  GeneratorBenchmark(Path folder) {
    this.folder = folder;
    this.abis = folder.resolve("package/abi/v2_0_0");
    this.bytecode = folder.resolve("package/bytecode/v2_0_0");
    this.output = folder.resolve("output");
  }

  void run() throws Exception {
    Command.of(
            "npm",
            "pack",
            "--silent",
            "--pack-destination",
            folder,
            "@chainlink/contracts-ccip@2.0.0")
        .run();
    Command.of("tar", "xzf", folder.resolve("chainlink-contracts-ccip-2.0.0.tgz"), "-C", folder)
        .run();
    List<String> names;
    try (Stream<Path> files = Files.list(bytecode)) {
      names =
          files
              .map(file -> String.valueOf(file.getFileName()).replace(".bin", ""))
              .sorted()
              .toList();
    }
    Path config = config("config.yaml", names, 1);
    Command web3j = web3j(names);
    Command launcher = Command.of(LAUNCHER, "-config", config);
    Command tenfold =
        Command.of(LAUNCHER, "-config", config("tenfold.yaml", names, 10))
            .with("JAVA_OPTS", "-Xmx512m");
    System.out.println(names.size() + " contracts");
    Timings timings =
        new Timings()
            .add(
                "empty JVM",
                () -> {},
                Command.java("-cp", "benchmarks/target/run/classes", EmptyMain.class.getName())
                    ::run)
            .add("web3j", this::clean, web3j::run)
            .add(
                "java -jar",
                this::clean,
                Command.java("-jar", "cli/target/operations-gen.jar", "-config", config)::run)
            .add("ten times the contracts", this::clean, tenfold::run)
            .add("launcher", this::clean, launcher::run)
            .add("nothing changed", () -> {}, launcher::run)
            .measure(ROUNDS);
    timings.printRatio("web3j", "launcher");
    timings.printRatio("web3j", "java -jar");
    timings.printRatio("nothing changed", "empty JVM");
    timings.printRatio("ten times the contracts", "launcher");
    clean();
    System.out.printf(
        "peak memory: launcher %d MiB, web3j %d MiB%n",
        launcher.peakMebibytes(), web3j.peakMebibytes());
    watch(config);
  }

  private void watch(Path config) throws Exception {
    Path abi = abis.resolve("fee_quoter.json");
    String original = Files.readString(abi);
    AtomicInteger edits = new AtomicInteger();
    Process watch =
        Command.of(LAUNCHER, "watch", "-config", config).start(ProcessBuilder.Redirect.PIPE);
    try (BufferedReader lines = watch.inputReader(UTF_8)) {
      awaitLine(lines, "Watching");
      new Timings()
          .add(
              "watch, one ABI changed",
              () -> Thread.sleep(300),
              () -> {
                Files.writeString(
                    abi, original.replace("typeAndVersion", "edit" + edits.incrementAndGet()));
                awaitLine(lines, "generated");
              })
          .measure(EDITS);
    } finally {
      watch.destroyForcibly().waitFor();
    }
  }

  private static void awaitLine(BufferedReader lines, String word) {
    if (lines.lines().noneMatch(line -> line.contains(word))) {
      throw new IllegalStateException("watch ended");
    }
  }

  private Command web3j(List<String> names) {
    List<Object> arguments =
        new ArrayList<>(List.of("-cp", Command.CLASS_PATH, Web3jMain.class.getName(), output));
    names.forEach(
        name ->
            arguments.addAll(
                List.of(abis.resolve(name + ".json"), bytecode.resolve(name + ".bin"))));
    return Command.java(arguments.toArray());
  }

  private Path config(String file, List<String> names, int copies) throws IOException {
    StringBuilder yaml =
        new StringBuilder(
            "version: 1\ninput: {base_path: package}\noutput: {base_path: output}\ncontracts:\n");
    for (int copy = 0; copy < copies; copy++) {
      for (String name : names) {
        yaml.append(
            "  - {contract_name: C_%s, version: 2.0.0, package_name: %s%d, abi_file: %s.json, functions: [{name: '*'}]}\n"
                .formatted(name, name, copy, name));
      }
    }
    return Files.writeString(folder.resolve(file), yaml);
  }

  private void clean() throws IOException {
    if (Files.exists(output)) {
      DurableFiles.deleteTree(output);
    }
  }
}
