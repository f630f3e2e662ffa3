package dev.operationsgen.it.release;

import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Releases;
import dev.operationsgen.runtime.testing.LocalChain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sources that an earlier release has generated, and that a user may have committed. */
class ReleasedCodeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(Releases.ALL)
  void theyCompileWithoutAWarningAndRun(Path release) throws Exception {
    Path generated = release.resolve("generated");
    if (Releases.isToBeWritten(release)) {
      for (String sample : List.of("evm/vault", "evm/types", "solana/features")) {
        Path copy =
            Project.copy(Project.ROOT.resolve("testdata/" + sample), folder.resolve(sample));
        Path config = copy.resolve(Project.CONFIG);
        Files.writeString(
            config,
            Files.readString(config).replaceFirst("java_package: \\w+", "java_package: released"));
        for (Path file : OperationsGen.generate(config).files()) {
          Project.write(
              generated.resolve(
                  copy.resolve("target/generated-sources/operations").relativize(file)),
              Files.readString(file));
        }
      }
    }
    try (LocalChain local = LocalChain.start()) {
      Compiled.of(Project.files(generated), folder).run("ReleasedVault", local.chain());
    }
  }
}
