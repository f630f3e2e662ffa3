package dev.operationsgen.it.chain;

import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.testing.LocalChain;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Contracts from npm packages, on anvil, through code that is generated here. */
class RealContractsTest {
  @TempDir Path folder;

  @Test
  void ccipRouterSendsForItsOwnerAndPreparesForAStranger() throws Exception {
    run(
        "RouterScript",
        "base_path: '" + Npm.files(Npm.CCIP) + "'",
        "{contract_name: Router, version: 1.2.0, functions: [{name: applyRampUpdates, access: owner}, {name: 'get*'}]}");
  }

  @Test
  void uniswapDescriptorDeploysWithItsLibraryLinked() throws Exception {
    run(
        "UniswapScript",
        "artifacts_path: '" + Npm.files(Npm.UNISWAP_V3).resolve("artifacts") + "'",
        "{contract_name: NFTDescriptor, version: 1.0.0}, {contract_name: NonfungibleTokenPositionDescriptor, version: 1.0.0, functions: [{name: '*'}]}");
  }

  @Test
  void openZeppelinEventsAndErrorsDecode() throws Exception {
    run(
        "AccessManagerScript",
        "artifacts_path: '" + Npm.files(Npm.OPENZEPPELIN).resolve("build") + "'",
        "{contract_name: AccessManager, version: 1.0.0, functions: [{name: labelRole}]}");
  }

  private void run(String script, String input, String contracts) throws Exception {
    Compiled compiled =
        Compiled.from(
            Project.write(
                folder.resolve(Project.CONFIG),
                "version: 1\ninput: {" + input + "}\ncontracts: [" + contracts + "]\n"));
    try (LocalChain local = LocalChain.start()) {
      compiled.run(script, local);
    }
  }
}
