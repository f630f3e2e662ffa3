package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertWithMessage;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Third-party packages at pinned versions, fetched once into the build folder. */
public final class Npm {
  public static final String CCIP = "@chainlink/contracts-ccip@2.0.0";
  public static final String OPENZEPPELIN = "@openzeppelin/contracts@5.7.0";
  public static final String UNISWAP_V2 = "@uniswap/v2-core@1.0.1";
  public static final String UNISWAP_V3 = "@uniswap/v3-periphery@1.4.4";
  public static final String UNISWAP_V4 = "@uniswap/v4-core@1.0.2";
  public static final String SAFE = "@safe-global/safe-contracts@1.4.1";
  public static final String SAFE_1_3 = "@gnosis.pm/safe-contracts@1.3.0";
  public static final String SAFE_1_5 = "@safe-global/safe-smart-account@1.5.0";
  public static final String OPENZEPPELIN_4 = "@openzeppelin/contracts@4.9.6";
  public static final String SOLC = "solc@0.8.37";
  public static final String AAVE = "@aave/core-v3@1.19.3";
  public static final String ACCOUNT_ABSTRACTION = "@account-abstraction/contracts@0.8.0";
  public static final String TESTCASES = "@ethersproject/testcases@5.8.0";
  public static final String HARDHAT = "hardhat@2.29.1";
  public static final String GANACHE = "ganache@7.9.2";
  public static final String GRPC = "@grpc/grpc-js@1.14.7";
  public static final String PROTO_LOADER = "@grpc/proto-loader@0.8.1";
  public static final String GATEWAY = "@zetachain/protocol-contracts-solana@5.0.0";
  public static final String FORGE =
      "@foundry-rs/forge-"
          + (System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux")
          + (System.getProperty("os.arch").equals("aarch64") ? "-arm64" : "-amd64")
          + "@1.7.1";
  private static final String ETHERS = "ethers@6.15.0";

  private static final Path CACHE = Project.ROOT.resolve("target/npm");

  interface Fetch {
    void into(Path folder) throws IOException, InterruptedException;
  }

  private Npm() {}

  /** Returns a package's own files, without its dependencies. */
  public static Path files(String spec) throws IOException, InterruptedException {
    return cached(
        spec,
        folder -> {
          String archive =
              Run.of(folder, "npm", "pack", "--silent", spec).succeeded().out().strip();
          Run.of(folder, "tar", "xzf", archive, "--strip-components=1").succeeded();
        });
  }

  /** Anchor's coders for both formats of IDL, and web3.js. */
  public static Path anchorModules() throws IOException, InterruptedException {
    return installed(
        "@anchor-lang/core@1.2.0", "@coral-xyz/anchor@0.29.0", "@solana/web3.js@1.99.0");
  }

  public static Path ethersModules() throws IOException, InterruptedException {
    return installed(ETHERS);
  }

  /** Returns a {@code node_modules} folder with packages and their dependencies. */
  public static Path installed(String... specs) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "npm",
                "install",
                "--prefix",
                ".",
                "--no-save",
                "--no-audit",
                "--no-fund",
                "--ignore-scripts"));
    command.addAll(List.of(specs));
    return cached(
            String.join("+", specs),
            folder -> Run.of(folder, command.toArray(String[]::new)).succeeded())
        .resolve("node_modules");
  }

  /** Runs a script of the test resources, and returns what it prints. */
  public static String run(Path modules, String script, String... arguments)
      throws IOException, InterruptedException {
    ProcessBuilder node = new ProcessBuilder("node", Project.RESOURCES.resolve(script).toString());
    node.command().addAll(List.of(arguments));
    node.environment().put("NODE_PATH", modules.toString());
    return Run.of(node).succeeded().out().strip();
  }

  /** Test JVMs run side by side, so a folder gets its name only when it is whole. */
  static Path cached(String spec, Fetch fetch) throws IOException, InterruptedException {
    Path folder = CACHE.resolve(spec.replaceAll("^@", "").replaceAll("[@/]", "-"));
    if (!Files.exists(folder)) {
      Path partial = Files.createTempDirectory(Files.createDirectories(CACHE), "partial");
      fetch.into(partial);
      try {
        Files.move(partial, folder, StandardCopyOption.ATOMIC_MOVE);
      } catch (FileSystemException e) {
        assertWithMessage("%s", e).that(Files.exists(folder)).isTrue();
      }
    }
    return folder;
  }
}
