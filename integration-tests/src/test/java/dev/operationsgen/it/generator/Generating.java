package dev.operationsgen.it.generator;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.core.GenerationException;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** A folder in which a test writes inputs and a config, and generates. */
abstract class Generating {
  static final String ALL = "{contract_name: '*', version: 1.0.0, functions: [{name: '*'}]}";

  @TempDir Path folder;

  static String named(String contract) {
    return ALL.replace("'*', v", "'" + contract + "', v");
  }

  Path write(String file, Object text) throws IOException {
    return Project.write(folder.resolve(file), text.toString());
  }

  GenerationResult generate(String outputKeys, String... entries) throws IOException {
    return OperationsGen.generate(
        write(
            Project.CONFIG,
            "version: 1\ninput: {artifacts_path: out}\noutput: {base_path: gen, %s}\ncontracts:\n- %s\n"
                .formatted(outputKeys, String.join("\n- ", entries))));
  }

  String failure(String outputKeys, String... entries) {
    return assertThrows(GenerationException.class, () -> generate(outputKeys, entries))
        .getMessage();
  }

  static String sourceOf(GenerationResult result, String name) throws IOException {
    return Files.readString(
        result.files().stream()
            .filter(file -> file.endsWith(name + ".java"))
            .findFirst()
            .orElseThrow());
  }

  static List<String> names(List<Path> files) {
    return files.stream().map(file -> file.getFileName().toString().replace(".java", "")).toList();
  }
}
