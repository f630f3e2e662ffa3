package dev.operationsgen.benchmarks;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.ProgramAccount;
import dev.operationsgen.runtime.solana.ProgramInstruction;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Generating from the corpus of IDLs, and the generated codecs beside Anchor's coder. */
record SolanaBenchmark(Path folder) {
  private static final String LAUNCHER = "bin/operations-gen";
  private static final int ROUNDS = 9;
  private static final int CALLS = 200_000;

  void run() throws Exception {
    List<Path> idls = fetch();
    System.out.println(idls.size() + " IDLs");
    Command once = Command.of(LAUNCHER, "-config", config("once.yaml", idls, 1));
    Command tenfold =
        Command.of(LAUNCHER, "-config", config("tenfold.yaml", idls, 10))
            .with("JAVA_OPTS", "-Xmx512m");
    new Timings()
        .add("ten times the IDLs", this::clean, tenfold::run)
        .add("the IDLs", this::clean, once::run)
        .measure(5)
        .printRatio("ten times the IDLs", "the IDLs");
    codecs(idls);
  }

  private List<Path> fetch() throws IOException, InterruptedException {
    List<Path> idls = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("testdata/solana/corpus.txt"))) {
      String[] parts = line.split(" ", -1);
      Path root = Files.createTempDirectory(folder, "package");
      String archive =
          Command.of("npm", "pack", "--silent", "--pack-destination", root, parts[0])
              .output()
              .strip();
      Command.of("tar", "xzf", root.resolve(archive), "--strip-components=1", "-C", root).run();
      try (Stream<Path> files = Files.walk(root)) {
        files
            .filter(file -> root.relativize(file).toString().matches(parts[1]))
            .sorted()
            .forEach(idls::add);
      }
    }
    return idls;
  }

  private Path config(String file, List<Path> idls, int copies) throws IOException {
    return Files.writeString(
        folder.resolve(file),
        IntStream.range(0, copies * idls.size())
            .mapToObj(
                i ->
                    "- {contract_name: P%d, version: 1.0.0, idl_file: '%s', functions: [{name: '*'}]}\n"
                        .formatted(i, idls.get(i % idls.size())))
            .collect(
                joining(
                    "",
                    "version: 1\nchain_family: solana\noutput: {base_path: output}\ncontracts:\n",
                    "")));
  }

  private void clean() throws IOException {
    if (Files.exists(folder.resolve("output"))) {
      DurableFiles.deleteTree(folder.resolve("output"));
    }
  }

  private void codecs(List<Path> idls) throws Exception {
    List<Path> two =
        Stream.of("gateway.json", "whirlpool.json")
            .map(name -> idls.stream().filter(idl -> idl.endsWith(name)).findFirst().orElseThrow())
            .toList();
    clean();
    Command.of(LAUNCHER, "-config", config("two.yaml", two, 1)).run();
    Path sources = folder.resolve("output/v1_0_0/operations");
    Path classes = folder.resolve("classes");
    Command.of(
            Path.of(System.getProperty("java.home"), "bin", "javac"),
            "-proc:none",
            "-cp",
            Command.CLASS_PATH,
            "-d",
            classes,
            sources.resolve("p0/P0.java"),
            sources.resolve("p1/P1.java"))
        .run();
    Command.of(
            "npm",
            "install",
            "--prefix",
            folder,
            "--no-save",
            "--no-audit",
            "--no-fund",
            "--ignore-scripts",
            "@anchor-lang/core@1.2.0")
        .run();
    Path peer =
        Files.copy(
            Path.of("benchmarks/src/main/resources/anchor-peer.js"), folder.resolve("peer.js"));
    List<String> anchor =
        Command.of("node", "--no-deprecation", peer, two.get(0), two.get(1))
            .output()
            .lines()
            .toList();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      compare(
          (ProgramInstruction<?>)
              loader.loadClass("v1_0_0.operations.p0.P0").getField("DEPOSIT").get(null),
          anchor.get(0));
      compare(
          (ProgramAccount<?>)
              loader.loadClass("v1_0_0.operations.p1.P1").getField("WHIRLPOOL_ACCOUNT").get(null),
          anchor.get(1));
    }
  }

  private static <A> void compare(ProgramInstruction<A> instruction, String anchor) {
    compare(instruction.name(), instruction::encodeData, instruction::decodeData, anchor);
  }

  private static <T> void compare(ProgramAccount<T> account, String anchor) {
    compare(account.name(), account::encodeData, account::decodeData, anchor);
  }

  private static <T> void compare(
      String name, Function<T, ByteString> encode, Function<ByteString, T> decode, String anchor) {
    String[] theirs = anchor.split(" ", -1);
    ByteString data = ByteString.fromHex(theirs[0]);
    T value = decode.apply(data);
    if (!encode.apply(value).equals(data)) {
      throw new IllegalStateException(name + " differs from Anchor's bytes");
    }
    System.out.printf(
        "encode %s: %d ns, Anchor %s ns%n",
        name, nanoseconds(() -> encode.apply(value)), theirs[1]);
    System.out.printf(
        "decode %s: %d ns, Anchor %s ns%n", name, nanoseconds(() -> decode.apply(data)), theirs[2]);
  }

  /**
   * As the peer does: the median of some rounds, after one to warm up. Each result is stored, so
   * that none is optimised away.
   */
  private static long nanoseconds(Supplier<?> work) {
    Object[] results = new Object[CALLS / 1_000];
    long[] times = new long[ROUNDS + 1];
    for (int round = 0; round <= ROUNDS; round++) {
      long start = System.nanoTime();
      for (int i = 0; i < CALLS; i++) {
        results[i % results.length] = work.get();
      }
      times[round] = (System.nanoTime() - start) / CALLS;
    }
    return Arrays.stream(times).skip(1).sorted().toArray()[ROUNDS / 2];
  }
}
