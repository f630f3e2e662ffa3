package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A node for development on a free loopback port, with the usual test accounts. */
record DevNode(String kind, String url, AutoCloseable process) implements AutoCloseable {
  private static final String MNEMONIC = "test ".repeat(11) + "junk";

  static DevNode start(String kind, Path home) throws Exception {
    if (kind.equals("anvil")) {
      LocalChain anvil = LocalChain.start();
      return new DevNode(kind, anvil.url(), anvil);
    }
    String port;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = Integer.toString(socket.getLocalPort());
    }
    Path project = Npm.installed(kind.equals("hardhat") ? Npm.HARDHAT : Npm.GANACHE).getParent();
    Files.writeString(project.resolve("hardhat.config.js"), "module.exports = {};");
    List<String> command =
        kind.equals("hardhat")
            ? List.of(
                "node",
                "node_modules/.bin/hardhat",
                "node",
                "--hostname",
                "127.0.0.1",
                "--port",
                port)
            : List.of(
                "node",
                "node_modules/.bin/ganache",
                "-q",
                "-h",
                "127.0.0.1",
                "-p",
                port,
                "-m",
                MNEMONIC);
    Path log = home.resolve(kind + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(project.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(Map.of("HOME", home.toString(), "CI", "true", "HARDHAT_DISABLE_TELEMETRY", "true"));
    Process process = builder.start();
    DevNode node =
        new DevNode(kind, "http://127.0.0.1:" + port, () -> process.destroyForcibly().waitFor());
    try {
      OnAnvil.eventually(
          () -> !process.isAlive() || Files.readString(log).contains("127.0.0.1:" + port));
      assertThat(process.isAlive()).isTrue();
      return node;
    } catch (Exception | AssertionError e) {
      node.close();
      throw e;
    }
  }

  void setMining(EvmChain chain, boolean on) {
    if (kind.equals("ganache")) {
      chain.request(on ? "miner_start" : "miner_stop");
    } else {
      chain.request("evm_setAutomine", on);
    }
  }

  @Override
  public void close() {
    try {
      process.close();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return kind;
  }
}
