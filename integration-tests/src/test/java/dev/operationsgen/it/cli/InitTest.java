package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.it.support.Slow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    Compiled.of(wanted, folder);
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
        .containsExactly(false, true);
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
}
