package dev.operationsgen.benchmarks;

import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A script for forge that deploys the vault and sets its limits, with forge and solc from npm. */
record ForgeProject(Path folder, Path forge) {
  /** Gives solc-js the two commands that forge needs of a native solc. */
  private static final String SOLC =
      """
      #!/usr/bin/env node
      const solc = require("solc");
      console.log(process.argv.includes("--version")
        ? "Version: " + solc.version()
        : solc.compile(require("fs").readFileSync(0, "utf8")));
      """;

  private static final String SCRIPT =
      """
      // SPDX-License-Identifier: MIT
      pragma solidity ^0.8.20;

      interface Vm { function startBroadcast() external; }
      interface Vault { function setLimit(address who, uint256 limit) external; }

      contract Limits {
          function run() external {
              Vm(address(uint160(uint256(keccak256("hevm cheat code"))))).startBroadcast();
              bytes memory code = bytes.concat(hex"%s", abi.encode(msg.sender));
              address vault;
              assembly { vault := create(0, add(code, 32), mload(code)) }
              for (uint160 i = 1; i <= %d; i++) Vault(vault).setLimit(address(i), i);
          }
      }
      """;

  /** Installs the tools and compiles the script, so that no run has to. */
  static ForgeProject create(Path folder, int writes) throws IOException, InterruptedException {
    String name =
        "@foundry-rs/forge-"
            + (System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux")
            + (System.getProperty("os.arch").equals("aarch64") ? "-arm64" : "-amd64");
    Command.of(
            "npm",
            "install",
            "--silent",
            "--ignore-scripts",
            "--prefix",
            folder,
            name + "@1.7.1",
            "solc@0.8.30")
        .run();
    Path forge = folder.resolve("node_modules/" + name + "/bin/forge");
    Path solc = Files.writeString(folder.resolve("solc"), SOLC);
    Command.of("chmod", "+x", forge, solc).run();
    Files.writeString(
        folder.resolve("foundry.toml"),
        "[profile.default]\nlibs = []\noffline = true\nsolc = '" + solc + "'\n");
    Files.writeString(
        Files.createDirectories(folder.resolve("script")).resolve("Limits.s.sol"),
        SCRIPT.formatted(Vault.BYTECODE.substring(2), writes));
    Command.of(forge, "build", "--root", folder).run();
    return new ForgeProject(folder, forge);
  }

  Command script(String url, String key) {
    return Command.of(
        forge,
        "script",
        folder.resolve("script/Limits.s.sol") + ":Limits",
        "--root",
        folder,
        "--broadcast",
        "--rpc-url",
        url,
        "--private-key",
        key);
  }
}
