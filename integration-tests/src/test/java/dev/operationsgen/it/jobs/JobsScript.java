package dev.operationsgen.it.jobs;

import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.EvmChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.nio.file.Path;
import java.util.Map;

/** Deploys a vault, and proposes to every node a job that holds its address. */
final class JobsScript {
  static final String TOKEN = "a-very-secret-token";

  private JobsScript() {}

  public static void main(String[] args) {
    Changeset<String> launch =
        (environment, config) -> {
          EvmChain chain = environment.chains(EvmChain.class).get(0);
          AddressRef vault =
              environment.deployIfAbsent(Vault.deploy(chain, chain.signerAddress().orElseThrow()));
          environment
              .offchain()
              .proposeJob(
                  environment.nodeIds(),
                  Distributor.spec(1, "contractID = \"" + vault.address() + "\""));
          return ChangesetOutput.empty();
        };
    try (StoredEnvironment stored =
        StoredEnvironment.load(Path.of(args[0]), Map.of("TOKEN", TOKEN))) {
      stored.apply("launch", launch, "");
    }
  }
}
