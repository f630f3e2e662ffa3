package dev.operationsgen.it.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The folders of testdata/stored, to which {@code -Dstored.write=VERSION} adds one. */
public final class Releases {
  public static final String ALL = "dev.operationsgen.it.support.Releases#all";

  private static final Path STORED = Project.ROOT.resolve("testdata/stored");
  private static final String NEW = System.getProperty("stored.write", "");

  private Releases() {}

  public static List<Path> all() throws IOException {
    Files.createDirectories(STORED.resolve(NEW));
    try (Stream<Path> folders = Files.list(STORED)) {
      return folders.sorted().toList();
    }
  }

  public static boolean isToBeWritten(Path release) {
    return release.getFileName().toString().equals(NEW);
  }

  /**
   * Hides what tells one run of anvil from another, so that each passes for the same real chain.
   */
  public static FaultyProxy.Reply disguised(FaultyProxy.Call call) throws IOException {
    if (call.is("anvil_metadata") || call.is("hardhat_metadata")) {
      return call.error(-32601, "no such method");
    }
    return call.is("eth_getBlockByNumber") && call.param(0).asText().equals("0x0")
        ? new FaultyProxy.Reply(
            200,
            call.forward()
                .body()
                .replaceFirst("\"hash\":\"0x\\w+\"", "\"hash\":\"0x" + "ab".repeat(32) + "\""))
        : call.forward();
  }
}
