package dev.operationsgen.it.proposals;

import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SafeTest {
  @TempDir Path folder;

  @Test
  void aRealSafeExecutesAnExportedBatch() throws Exception {
    Path config =
        Project.write(
            folder.resolve(Project.CONFIG),
            """
        version: "1"
        input: {artifacts_path: "%s/build/artifacts/contracts"}
        output: {base_path: gen}
        contracts:
          - {contract_name: Safe, version: "1.4.1", functions: [{name: "*"}]}
          - {contract_name: SafeProxy, version: "1.4.1"}
          - {contract_name: MultiSendCallOnly, version: "1.4.1", functions: [{name: "*"}]}
        """
                .formatted(Npm.files(Npm.SAFE)));
    Compiled.from(config).run("SafeScript", folder);
  }
}
