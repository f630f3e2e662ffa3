package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.it.support.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code init} on real compiler output gives a config that works at once. */
class InitTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "@uniswap/v4-core@1.0.2, out, PoolManager",
    "@uniswap/v3-periphery@1.4.4, artifacts, SwapRouter",
    "@safe-global/safe-contracts@1.4.1, build, SafeL2",
    "@chainlink/contracts-ccip@2.0.0, abi bytecode, Router"
  })
  @Slow
  void realLayouts(String spec, String folders, String contract) throws Exception {
    for (String name : folders.split(" ", -1)) {
      Files.createSymbolicLink(folder.resolve(name), Npm.files(spec).resolve(name));
    }
    Run.cli(folder, "init").succeeded();

    List<Path> files = OperationsGen.generate(folder.resolve(Project.CONFIG)).files();
    List<Path> wanted = files.stream().filter(file -> file.endsWith(contract + ".java")).toList();
    assertThat(Files.readString(wanted.get(0))).contains(" deploy(");
    assertThat(files.toString()).doesNotContain("StdCheats");
    Compiled.of(
        files.stream().filter(file -> wanted.contains(file) || !Compiled.isContract(file)).toList(),
        folder);
  }

  @Test
  void aFlatFolderOfAbisInAMavenProject() throws Exception {
    Project.write(folder.resolve("pom.xml"), "");
    Project.copy(Project.ROOT.resolve("testdata/evm/vault/abi/v1_0_0"), folder.resolve("abi"));
    Project.write(folder.resolve("bytecode/vault.bin"), "6080");
    Run.cli(folder, "init").succeeded();
    Run.cli(folder).succeeded();

    assertThat(
            Project.texts(folder.resolve("target"), ".java").values().stream()
                .map(source -> source.contains("0x6080"))
                .toList())
        .containsExactly(false, false, false, false, true);
  }

  @Test
  void foundrysOwnOutputFolderIsHonoured() throws Exception {
    Project.write(
        folder.resolve("foundry.toml"),
        "[profile.ci]\nout = 'other'\n\n[profile.default]\nsrc = 'src'\nout = \"forge out\"\n");
    Project.copy(Project.ROOT.resolve("testdata/evm/artifacts/solc"), folder.resolve("forge out"));
    Run.cli(folder, "init").succeeded();
    assertThat(Run.cli(folder).succeeded().out()).contains("Meter 1.0.0: generated");
  }

  @Test
  void itNeverOverwritesAndSaysWhenThereIsNothing() throws Exception {
    assertThat(Run.cli(folder, "init").exited(1).err()).contains("found no compiled contracts");
    String config = Files.readString(Project.vaultProject(folder));
    assertThat(Run.cli(folder, "init").exited(1).err()).contains("exists already");
    assertThat(Files.readString(folder.resolve(Project.CONFIG))).isEqualTo(config);
  }

  private void artifact(String file, String source, String name) throws IOException {
    Project.write(
        folder.resolve(file),
        "{contractName: '%s', sourceName: '%s', abi: ['function upgrade()'], bytecode: '0x60'}"
            .formatted(name, source));
  }

  private String initAndGenerate(String... init) throws Exception {
    Run.cli(folder, init).succeeded();
    GenerationResult result = OperationsGen.generate(folder.resolve(Project.CONFIG));
    assertThat(result.warnings()).isEmpty();
    return result.files().stream()
        .map(file -> file.getFileName().toString())
        .sorted()
        .collect(joining(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "deployments/sepolia/Box.json, deployments/mainnet/Box.json",
    "ignition/deployments/chain-1/artifacts/M#Box.json, ignition/deployments/chain-1/artifacts/M#Second.json",
    ".build/Box.json, .build/Box.json"
  })
  void aDeploymentToolsFolderGivesEachContractOnce(String one, String other) throws Exception {
    artifact(one, "contracts/Box.sol", "Box");
    artifact(other, "contracts/Box.sol", "Box");
    assertThat(initAndGenerate("init")).isEqualTo("Box.java");
  }

  @ParameterizedTest
  @ValueSource(strings = {"node_modules/@a/b", "node_modules/@a/b/build/contracts/Box.json"})
  void aPathMayBeAPackageOrAFile(String path) throws Exception {
    artifact("out/Own.json", "src/Own.sol", "Own");
    artifact("node_modules/@a/b/build/contracts/Box.json", "@a/b/Box.sol", "Box");
    assertThat(initAndGenerate("init", path)).isEqualTo("Box.java");
  }

  @Test
  void itSaysWhatItLeavesOutAndARuleBelowItsCatchAllWins() throws Exception {
    artifact("out/Fees.json", "src/lib/Fees.sol", "Fees");
    artifact("out/Test.json", "lib/forge-std/src/Test.sol", "Test");
    assertThat(initAndGenerate("init")).isEqualTo("Fees.java");
    Path config = folder.resolve(Project.CONFIG);
    assertThat(Files.readString(config))
        .containsMatch(
            "(?s)shared_types: true.*enums: true.*# Left out, as tests, scripts or dependencies: Test");

    Project.edit(
        config, "- name: \"*\"\n", "- name: \"*\"\n      - {name: 'up*', access: private}\n");
    assertThat(Files.readString(OperationsGen.generate(config).files().get(0)))
        .contains("Access.nobody()");
  }
}
