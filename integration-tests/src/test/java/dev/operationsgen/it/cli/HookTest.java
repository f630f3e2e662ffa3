package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pre-commit hook, under real commits. */
class HookTest {
  private static final String FOLDER = "it's $(here)/";
  private static final String ABI = FOLDER + "abi/v1_0_0/token.json";
  private static final String TOKEN = FOLDER + CommandsTest.TOKEN;

  @TempDir Path temp;
  private Path repo;

  @BeforeEach
  void createRepository() throws Exception {
    repo = temp.resolve("repo");
    Project.vaultProject(repo.resolve(FOLDER));
    git("init", "-q").succeeded();
    git("add", ".").succeeded();
    git("commit", "-qm", "inputs").succeeded();
  }

  @Test
  void aCommitGetsTheGeneratedFilesAndNothingElse() throws Exception {
    install();
    Project.write(repo.resolve(FOLDER + "gen/Notes.java"), "not ours");
    Project.write(repo.resolve("README"), "staged");
    git("add", "README").succeeded();
    git("commit", "-qm", "first").succeeded();

    assertThat(committed())
        .containsMatch("^A\tREADME\nA\t.*manifest\nA\t.*Token.java\nA\t.*Vault.java\n$");
    assertThat(git("status", "--porcelain").out()).containsMatch("^\\?\\? .*Notes.java\"\n$");
  }

  @Test
  void unstagedInputsAndErrorsStopTheCommit() throws Exception {
    install();
    Project.edit(repo.resolve(ABI), "totalSupply", "supply");
    assertThat(git("commit", "--allow-empty", "-m", "no").exited(1).err())
        .contains("unstaged changes:\n  " + ABI);
    assertThat(Files.exists(repo.resolve(TOKEN))).isFalse();

    Project.edit(repo.resolve(ABI), "\"mint\"", "\"make\"");
    assertThat(git("commit", "-am", "no").exited(1).err())
        .contains("function 'mint' is not in the ABI");
  }

  @Test
  void commitsOfAllFilesAndOfNamedOnesLeaveACleanTree() throws Exception {
    install();
    Project.edit(repo.resolve(ABI), "totalSupply", "supply1");
    git("commit", "-qam", "all").succeeded();
    Project.edit(repo.resolve(ABI), "supply1", "supply2");
    git("commit", "-qm", "named", ABI).succeeded();

    assertThat(git("show", "HEAD:" + TOKEN).out()).contains("supply2()");
    assertThat(git("status", "--porcelain").out()).isEmpty();
  }

  @Test
  void aFileThatAnEarlierRunRemovedLeavesWithTheCommit() throws Exception {
    install();
    git("commit", "--allow-empty", "-qm", "generated").succeeded();
    Path config = repo.resolve(FOLDER + Project.CONFIG);
    Files.writeString(
        config, Files.readString(config).replaceAll("(?s)  - contract_name: Token.*?\n\n", ""));
    OperationsGen.generate(config);
    git("add", FOLDER + Project.CONFIG).succeeded();
    git("commit", "-qm", "no token").succeeded();

    assertThat(committed()).contains("D\t" + TOKEN);
    assertThat(git("status", "--porcelain").out()).isEmpty();
  }

  @Test
  void ignoredOutputIsNotStaged() throws Exception {
    install();
    Project.write(repo.resolve(".git/info/exclude"), "gen/\n");
    git("commit", "--allow-empty", "-qm", "nothing").succeeded();
    assertThat(committed()).isEmpty();
    assertThat(Files.exists(repo.resolve(TOKEN))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#!/bin/sh\necho earlier hook >&2\nexit 1\n",
        "#!/usr/bin/env node\nconsole.error('earlier hook'); process.exit(1);\n"
      })
  void anExistingHookKeepsWorkingAndInstallingTwiceChangesNothing(String script) throws Exception {
    git("config", "core.hooksPath", "my hooks").succeeded();
    Path hook = Project.write(repo.resolve("my hooks/pre-commit"), script);
    assertThat(hook.toFile().setExecutable(true)).isTrue();
    install();
    Map<String, String> once = Project.texts(hook.getParent(), "");
    install();

    assertThat(Project.texts(hook.getParent(), "")).isEqualTo(once);
    assertThat(git("commit", "--allow-empty", "-m", "no").exited(1).err())
        .containsMatch("(?s)Token 1.0.0: generated.*earlier hook");
  }

  @Test
  void aLinkedHookKeepsItsNameAndItsNeighbours() throws Exception {
    Path dispatcher =
        Project.write(
            repo.resolve(".git/hooks/dispatch"),
            "#!/bin/sh\ncat \"$(dirname \"$0\")/$(basename \"$0\").txt\" >&2\nexit 1\n");
    Project.write(repo.resolve(".git/hooks/pre-commit.txt"), "earlier hook");
    assertThat(dispatcher.toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(dispatcher.resolveSibling("pre-commit"), Path.of("dispatch"));
    install();
    assertThat(git("commit", "--allow-empty", "-m", "no").exited(1).err())
        .containsMatch("(?s)Token 1.0.0: generated.*earlier hook");
  }

  @Test
  void aWorktreeGeneratesIntoItself() throws Exception {
    Path main = repo;
    git("worktree", "add", "-q", "../linked").succeeded();
    repo = temp.resolve("linked");
    install();
    git("commit", "--allow-empty", "-qm", "in the worktree").succeeded();

    assertThat(committed()).contains(TOKEN);
    assertThat(Files.exists(main.resolve(TOKEN))).isFalse();
  }

  private void install() throws Exception {
    Run.cli(repo.resolve(FOLDER), "install-hook").succeeded();
  }

  private String committed() throws Exception {
    return git("show", "--name-status", "--format=").succeeded().out();
  }

  private Run git(String... args) throws Exception {
    ProcessBuilder git =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of("git", "-c", "user.name=test", "-c", "user.email=test@example.com"),
                    Stream.of(args))
                .toList());
    git.environment()
        .putAll(
            Map.of("GIT_CONFIG_GLOBAL", "/dev/null", "JAVA_HOME", System.getProperty("java.home")));
    return Run.of(git.directory(repo.toFile()));
  }
}
