package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.testing.LocalChain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * From a compiler's output to a deployed contract, by the two launchers. This installs the
 * libraries into the local Maven repository, so only the profile "launcher" runs it.
 */
@EnabledIfSystemProperty(named = "launcher", matches = "true")
class LauncherTest extends InProject {
  private Run launch(LocalChain anvil, String... words) throws Exception {
    List<String> command = new ArrayList<>(List.of(words));
    command.set(0, Project.ROOT.resolve("bin/" + words[0]).toString());
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.resolve("my project").toFile());
    builder.environment().put("ANVIL_URL", anvil.url());
    return Run.of(builder);
  }

  @ParameterizedTest
  @CsvSource({
    "@uniswap/v4-core@1.0.2, out/PoolManager.sol/PoolManager.json, initialOwner",
    "@safe-global/safe-contracts@1.4.1, build/artifacts/contracts/proxies/SafeProxy.sol/SafeProxy.json, _singleton"
  })
  void threeCommandsDeployAContract(String spec, String artifact, String argument)
      throws Exception {
    Path project = folder.resolve("my project");
    Path copy =
        Project.write(
            project.resolve(artifact.replace("build/", "")),
            Files.readString(Npm.files(spec).resolve(artifact)));
    try (LocalChain anvil = LocalChain.start()) {
      launch(anvil, "operations-gen", "init").succeeded();
      launch(anvil, "operations", "init").succeeded();
      Run blank = launch(anvil, "operations", "check").exited(1);
      assertThat(blank.err()).matches("pipeline.yaml:\\d+:\\d+: .*" + argument + ": is blank.*\n");

      Project.edit(
          project.resolve("pipeline.yaml"), argument + ":", argument + ": \"${deployer}\"");
      assertThat(launch(anvil, "operations", "apply", "-e", "local", "--yes").succeeded().err())
          .isEmpty();
      Address first =
          Address.of(
              DataStore.load(project.resolve("environments/local/datastore")).addresses().one());
      assertThat(anvil.chain().request("eth_getCode", first, "latest").asText().length())
          .isGreaterThan(2);

      Files.writeString(copy, " ", StandardOpenOption.APPEND);
      assertThat(launch(anvil, "operations", "status").succeeded().err()).contains("compiling");
      Project.write(project.resolve("src/main/java/Broken.java"), "class Broken {");
      assertThat(launch(anvil, "operations", "status").exited(1).err()).contains("Broken.java");
    }
  }
}
