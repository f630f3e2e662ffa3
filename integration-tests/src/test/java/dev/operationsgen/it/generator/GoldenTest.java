package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each folder of testdata/evm and testdata/solana has its twin in golden. Run with -Dgolden.update
 * to rewrite those.
 */
class GoldenTest {
  private static final Path GOLDEN = Project.ROOT.resolve("golden");
  private static final Path TESTDATA = Project.ROOT.resolve("testdata");

  static List<String> cases() throws IOException {
    return folders(TESTDATA);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void generatesTheGoldenFiles(String name, @TempDir Path temp) throws Exception {
    Path folder =
        Project.copy(TESTDATA.resolve(name).getParent(), temp).resolve(Path.of(name).getFileName());
    Run run = Run.cli(folder);
    Map<String, String> actual =
        Project.texts(folder.resolve("target/generated-sources/operations"), ".java");
    run.exited(actual.isEmpty() ? 1 : 0);
    if (!run.err().isEmpty()) {
      actual.put("diagnostics.txt", run.err().replace(temp.toRealPath().toString(), ".."));
    }
    Path golden = GOLDEN.resolve(name);
    if (Boolean.getBoolean("golden.update")) {
      for (Path stale : Project.files(golden)) {
        Files.delete(stale);
      }
      for (Map.Entry<String, String> file : actual.entrySet()) {
        Project.write(golden.resolve(file.getKey()), file.getValue());
      }
    }
    Map<String, String> expected = Project.texts(golden, "");
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (file, text) -> assertWithMessage(file).that(actual.get(file)).isEqualTo(text));
    Compiled.of(
        Project.files(golden).stream().filter(file -> file.toString().endsWith(".java")).toList(),
        temp);
  }

  @Test
  void everyGoldenFolderHasItsCase() throws IOException {
    assertThat(cases()).containsAtLeastElementsIn(folders(GOLDEN));
  }

  private static List<String> folders(Path parent) throws IOException {
    try (Stream<Path> entries = Files.walk(parent, 2)) {
      return entries
          .filter(Files::isDirectory)
          .map(folder -> parent.relativize(folder).toString().replace('\\', '/'))
          .filter(name -> name.matches("(evm|solana)/.+"))
          .sorted()
          .toList();
    }
  }
}
