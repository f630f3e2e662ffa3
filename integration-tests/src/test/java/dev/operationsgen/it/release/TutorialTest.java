package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.testing.LocalChain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tutorial outside the checkout, with a Maven repository that has nothing of ours. It
 * builds the last commit twice, so only the profile "launcher" runs it.
 */
@EnabledIfSystemProperty(named = "launcher", matches = "true")
class TutorialTest {
  static final Path PAGE = Project.ROOT.resolve("docs/tutorial.md");

  private static final Pattern BLOCK =
      Pattern.compile("(?s)(?:(Write|Add to) `([^`]+)`:\n\n)?```(\\w+)\n(.*?\n)```\n");

  /** Gives solc-js the two commands that forge needs, so that forge downloads no compiler. */
  private static final String SOLC =
      """
      #!/usr/bin/env node
      const solc = require("solc");
      console.log(process.argv.includes("--version")
        ? "Version: " + solc.version()
        : solc.compile(require("fs").readFileSync(0, "utf8")));
      """;

  @TempDir Path folder;
  private final Map<String, String> variables = new HashMap<>();

  @BeforeEach
  void installTools() throws Exception {
    Path tools = Files.createDirectory(folder.resolve("tools"));
    Files.copy(Npm.files(Npm.FORGE).resolve("bin/forge"), tools.resolve("forge"))
        .toFile()
        .setExecutable(true);
    Project.write(tools.resolve("solc"), SOLC).toFile().setExecutable(true);
    variables.put("NODE_PATH", Npm.installed("solc@0.8.30").toString());
    variables.put("FOUNDRY_SOLC", tools.resolve("solc").toString());
    variables.put("FOUNDRY_OFFLINE", "true");

    Path repository = Files.createDirectory(folder.resolve("repository"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository")))) {
      for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
    variables.put("MAVEN_OPTS", "-Dmaven.repo.local=" + repository);
    shell(folder, "git clone --quiet '" + Project.ROOT.toUri() + "' clone");
  }

  @Test
  void fromAClone() throws Exception {
    follow(folder.resolve("clone/bin"));
  }

  @Test
  void fromTheArchive() throws Exception {
    shell(
        folder,
        "mkdir 'any where' && tar -xzf clone/$(clone/bin/package) --strip-components=1 -C 'any where' && rm -rf clone");
    List<Path> unpacked = Project.files(folder.resolve("any where"));
    follow(folder.resolve("any where/bin"));
    assertThat(Project.files(folder.resolve("any where"))).isEqualTo(unpacked);
  }

  private void follow(Path bin) throws Exception {
    Path project = Files.createDirectory(folder.resolve("box"));
    variables.put("PATH", bin + ":" + folder.resolve("tools") + ":" + System.getenv("PATH"));
    shell(project, "operations-gen -version");
    StringBuilder assignments = new StringBuilder();
    String printed = "";
    try (LocalChain anvil = LocalChain.start()) {
      variables.put("ANVIL_URL", anvil.url());
      for (Matcher block = BLOCK.matcher(Files.readString(PAGE)); block.find(); ) {
        String text = block.group(4);
        if (block.group(1) != null) {
          Path file = project.resolve(block.group(2));
          Project.write(
              file, (block.group(1).equals("Write") ? "" : Files.readString(file)) + text);
        } else if (block.group(3).equals("sh")) {
          printed = shell(project, assignments + text);
          text.lines()
              .filter(line -> line.matches("(export )?[A-Z]+=.*"))
              .forEach(line -> assignments.append(line).append('\n'));
        } else {
          assertThat(printed).matches(withGaps(text));
        }
      }
    }
    assertThat(printed).contains("every step is done");
  }

  /** An ellipsis stands for any lines if it is alone, and otherwise for the rest of its line. */
  private static String withGaps(String output) {
    return output
        .lines()
        .map(
            line ->
                line.equals("…") ? "(?s:.*?)" : Pattern.quote(line).replace("…", "\\E.*\\Q") + "\n")
        .collect(joining());
  }

  private String shell(Path in, String script) throws Exception {
    ProcessBuilder bash =
        new ProcessBuilder("bash", "-ec", "exec 2>&1\n" + script).directory(in.toFile());
    bash.environment().putAll(variables);
    return Run.of(bash).succeeded().out();
  }
}
