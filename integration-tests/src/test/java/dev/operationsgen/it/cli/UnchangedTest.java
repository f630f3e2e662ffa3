package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher answers an unchanged run itself, and leaves every other to the generator. */
class UnchangedTest {
  private static final String TOKEN = "abi/v1_0_0/token.json";

  @TempDir Path temp;
  private Path folder;
  private final Map<String, String> variables = new HashMap<>();

  @BeforeEach
  void generate() throws Exception {
    folder = temp.resolve("it's *here");
    Project.edit(
        Project.vaultProject(folder),
        "abi_base_path: abi",
        "abi_base_path: ['${target:-first}', abi]");
    // With this option a JVM gives itself away.
    variables.putAll(
        Map.of("target", "first", "JAVA_OPTS", "-showversion", "XDG_CACHE_HOME", temp.toString()));
  }

  private Run run(String... args) throws Exception {
    ProcessBuilder launcher =
        new ProcessBuilder(Project.LAUNCHER.toString()).directory(folder.toFile());
    launcher.command().addAll(List.of(args));
    launcher.environment().putAll(variables);
    return Run.of(launcher);
  }

  private boolean startsAJvm(String... args) throws Exception {
    return run(args).succeeded().err().contains("Runtime Environment");
  }

  private void assertNoticed(String what, String... args) throws Exception {
    assertWithMessage(what).that(startsAJvm(args)).isTrue();
    assertWithMessage("the run after %s", what).that(startsAJvm(args)).isFalse();
  }

  /** Keeps its size, its inode and its time of modification. */
  private void editUnseen(String file, String old, String replacement) throws IOException {
    FileTime time = Files.getLastModifiedTime(folder.resolve(file));
    Project.edit(folder.resolve(file), old, replacement);
    Files.setLastModifiedTime(folder.resolve(file), time);
  }

  @Test
  void eachChangeOfAnInputOrAnOutputReachesTheGenerator() throws Exception {
    assertNoticed("the first run");
    editUnseen(TOKEN, "totalSupply", "totalSupplz");
    assertNoticed("an edited input");
    editUnseen(CommandsTest.TOKEN, "totalSupplz", "totalSupply");
    assertNoticed("an edited output");
    assertThat(Files.readString(folder.resolve(CommandsTest.TOKEN))).doesNotContain("totalSupply");
    Files.delete(folder.resolve(CommandsTest.TOKEN));
    assertNoticed("a deleted output");
    Project.write(folder.resolve(CommandsTest.TOKEN).resolveSibling("Mine.java"), "");
    assertNoticed("an added output");
    Project.copy(folder.resolve("abi"), folder.resolve("first"));
    assertNoticed("an input that comes first");
    Files.delete(folder.resolve("first/v1_0_0/token.json"));
    assertNoticed("a deleted input");
    variables.put("target", "abi");
    assertNoticed("a variable");
    assertNoticed("a flag", "--quiet");
    // This gives the jar a new time of change, as a build does.
    Files.setLastModifiedTime(Project.JAR, Files.getLastModifiedTime(Project.JAR));
    assertNoticed("a new build");
  }

  @Test
  void itSaysWhatTheGeneratorWouldAndNeverAnswersAfterAWarning() throws Exception {
    run().succeeded();
    assertThat(run()).isEqualTo(new Run(0, Run.cli(folder).out(), ""));
    run("--force").succeeded();
    assertThat(startsAJvm("--force")).isTrue();

    Files.writeString(
        folder.resolve(Project.CONFIG), "      - name: 'nothing*'\n", StandardOpenOption.APPEND);
    run().succeeded();
    assertThat(run().err()).contains("matches no function");
  }

  @Test
  void theHookIsAnsweredOnlyWhileGitHasAllStaged() throws Exception {
    git("init", "-q");
    git("add", ".");
    assertNoticed("the first run", "hook");
    Project.write(folder.resolve("README"), "not an input");
    assertThat(startsAJvm("hook")).isFalse();

    git("rm", "-q", "--cached", CommandsTest.TOKEN);
    assertNoticed("an output that is not staged", "hook");
    Files.move(folder.resolve(TOKEN), folder.resolve("real.json"));
    Files.createSymbolicLink(folder.resolve(TOKEN), Path.of("../../real.json"));
    git("add", ".");
    assertNoticed("an input that has become a link", "hook");
    git("rm", "-q", "--cached", TOKEN);
    assertThat(run("hook").exited(1).err()).contains("unstaged changes");
  }

  private void git(String... args) throws Exception {
    Run.of(folder, Stream.concat(Stream.of("git"), Stream.of(args)).toArray(String[]::new))
        .succeeded();
  }
}
