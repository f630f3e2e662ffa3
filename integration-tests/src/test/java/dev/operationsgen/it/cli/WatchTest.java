package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code watch}, with real changes to files. */
class WatchTest {
  @Test
  void followsEditsAndSurvivesErrorsRenamesAndACleanedFolder(@TempDir Path folder)
      throws Exception {
    Path config = Project.vaultProject(folder.resolve("project"));
    Path project = config.getParent();
    Path log = folder.resolve("watch.log");
    Path abi = project.resolve("abi/v1_0_0/token.json");
    Path token = project.resolve(CommandsTest.TOKEN);
    Process watch =
        Run.jar(project, List.of(), "watch")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      awaitText(log, "Watching");
      Project.edit(abi, "totalSupply", "supply1");
      awaitText(token, "supply1()");

      Path saved =
          Project.write(
              abi.resolveSibling("token.json~"),
              Files.readString(abi).replace("supply1", "supply2"));
      Files.move(saved, abi, StandardCopyOption.ATOMIC_MOVE);
      awaitText(token, "supply2()");

      Project.edit(config, "access: private", "access: privat");
      awaitText(log, "unknown access 'privat'");
      Project.edit(config, "access: privat", "access: public");
      OnAnvil.eventually(
          () -> !Files.readString(project.resolve(CommandsTest.VAULT)).contains("nobody"));

      DurableFiles.deleteTree(project.resolve("abi"));
      awaitText(log, "not found");
      assertThat(Files.readString(token)).contains("supply2()");
      Project.copy(Project.ROOT.resolve("testdata/evm/vault/abi"), project.resolve("abi"));
      awaitText(token, "totalSupply()");

      Files.delete(token);
      awaitText(token, "totalSupply()");
      assertThat(watch.isAlive()).isTrue();
    } finally {
      watch.destroyForcibly().waitFor();
    }
  }

  private static void awaitText(Path file, String text) throws Exception {
    OnAnvil.eventually(() -> Files.exists(file) && Files.readString(file).contains(text));
  }
}
