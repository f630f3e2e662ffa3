package dev.operationsgen.it.deployment;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import java.io.IOException;
import java.util.Map;

/** A stored environment whose one chain is the anvil behind the proxy. */
abstract class InFolder extends BehindProxy {
  static final String KEY = "ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";
  static final String YAML =
      """
      version: 1
      name: testnet
      chains:
        - selector: 7759470850252068959
          rpc_urls: ["${NODE}/s3cret"]
          key: {env: DEPLOYER_KEY}
      """;

  StoredEnvironment load(String yaml) throws IOException {
    Project.write(folder.resolve("environment.yaml"), yaml);
    return StoredEnvironment.load(
        folder, Map.of("NODE", proxy.url(), "DEPLOYER_KEY", KEY, "PASSWORD", "pw"));
  }
}
