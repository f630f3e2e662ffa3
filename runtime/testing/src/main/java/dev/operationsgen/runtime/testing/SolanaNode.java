package dev.operationsgen.runtime.testing;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.tools.LocalNode;
import dev.operationsgen.runtime.internal.tools.Toolbox;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.solana.internal.rpc.Rpc;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;

/** A process that serves Solana's JSON-RPC, and the folder of its files. */
record SolanaNode(LocalNode process, String url, Path folder) {
  private static final String LITESVM = "1.5.0";
  private static final List<String> SCRIPTS =
      List.of("bridge.js", "ledger.js", "methods.js", "outcome.js", "wire.js");

  /** Starts a validator, or without one the bridge, which takes the same flags. */
  static SolanaNode start(
      Optional<Path> validator, Map<PublicKey, ByteString> programs, PublicKey authority) {
    try {
      Path folder = Files.createTempDirectory("local-solana");
      try {
        List<String> flags = new ArrayList<>();
        for (Map.Entry<PublicKey, ByteString> program : programs.entrySet()) {
          Path file =
              Files.write(folder.resolve(flags.size() + ".so"), program.getValue().toByteArray());
          flags.addAll(
              List.of(
                  "--upgradeable-program",
                  program.getKey().toString(),
                  file.toString(),
                  authority.toString()));
        }
        return validator.isPresent()
            ? validator(validator.get(), flags, folder)
            : bridge(flags, folder);
      } catch (IOException | RuntimeException e) {
        DurableFiles.deleteTree(folder);
        throw e;
      }
    } catch (IOException e) {
      throw new IllegalStateException("cannot start a local Solana: " + DurableFiles.cause(e), e);
    }
  }

  private static SolanaNode bridge(List<String> flags, Path folder) throws IOException {
    for (String script : SCRIPTS) {
      try (InputStream in =
          requireNonNull(SolanaNode.class.getResourceAsStream("solana/" + script))) {
        Files.copy(in, folder.resolve(script));
      }
    }
    Files.writeString(folder.resolve("package.json"), "{\"type\": \"commonjs\"}");
    flags.addAll(
        0,
        List.of(
            "node",
            folder.resolve(SCRIPTS.get(0)).toString(),
            library().toAbsolutePath().toString()));
    LocalNode process =
        new LocalNode("LiteSVM, which needs Node.js 18 or later,", flags, UnaryOperator.identity());
    return new SolanaNode(process, process.awaitUrl(), folder);
  }

  private static synchronized Path library() {
    String libc = Files.exists(Path.of("/etc/alpine-release")) ? "-musl" : "-gnu";
    String platform =
        Toolbox.system()
            + (Toolbox.isArm() ? "-arm64" : "-x64")
            + (Toolbox.system().equals("linux") ? libc : "");
    String file = "litesvm." + platform + ".node";
    Path cached = Toolbox.ofThisProcess().cache().resolve("litesvm-" + LITESVM).resolve(file);
    try {
      return Files.exists(cached)
          ? cached
          : Toolbox.install("litesvm-" + platform, LITESVM, file, cached);
    } catch (IOException e) {
      throw new IllegalStateException(
          "installing litesvm-"
              + platform
              + " with npm failed: "
              + e.getMessage()
              + "\nIt is made for Linux and macOS. To do without it, set OPERATIONS_GEN_SOLANA_VALIDATOR to solana-test-validator's path.",
          e);
    }
  }

  private static SolanaNode validator(Path program, List<String> flags, Path folder)
      throws IOException {
    if (!Files.isRegularFile(program) || !Files.isExecutable(program)) {
      throw new IllegalStateException(
          program + " is set as solana-test-validator, but is not a program");
    }
    InetAddress loopback = InetAddress.getLoopbackAddress();
    String url;
    try (ServerSocket rpc = new ServerSocket(0, 1, loopback);
        ServerSocket faucet = new ServerSocket(0, 1, loopback);
        ServerSocket gossip = new ServerSocket(0, 1, loopback)) {
      url = "http://127.0.0.1:" + rpc.getLocalPort();
      flags.addAll(
          0,
          List.of(
              program.toString(),
              "--quiet",
              "--ledger",
              folder.resolve("ledger").toString(),
              "--bind-address",
              "127.0.0.1",
              "--rpc-port",
              Integer.toString(rpc.getLocalPort()),
              "--faucet-port",
              Integer.toString(faucet.getLocalPort()),
              "--gossip-port",
              Integer.toString(gossip.getLocalPort())));
    }
    LocalNode process = new LocalNode("solana-test-validator", flags, UnaryOperator.identity());
    return new SolanaNode(process, process.awaitUrl(url, () -> hasABlock(url)), folder);
  }

  private static boolean hasABlock(String url) {
    try {
      return new HttpTransport(url)
              .post(Rpc.Call.of("getSlot", Map.of("commitment", Cluster.CONFIRMED)).toJson(1))
              .path("result")
              .asLong()
          > 0;
    } catch (IOException e) {
      return false;
    }
  }

  void stop() {
    process.close();
    try {
      DurableFiles.deleteTree(folder);
    } catch (IOException e) {
      Warnings.warn(
          LoggerFactory.getLogger(LocalSolana.class),
          "cannot delete " + folder + ": " + DurableFiles.cause(e));
    }
  }
}
