package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestRuntimeExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Kills {@link Apply} midway through a stored environment, and runs it again. */
class ResumeTest {
  private static final String ANVIL_KEY =
      "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";
  private static final long TRANSACTIONS = 18;

  @RegisterExtension
  static final TestRuntimeExtension CHAINS =
      new TestRuntimeExtension(TestRuntime.builder().chains(2));

  @TempDir Path folder;

  @Test
  void aKilledDeploymentResumesToTheSameDataStoreWithNoExtraTransaction(TestRuntime runtime)
      throws Exception {
    DataStore undisturbed;
    try (TestRuntime other = TestRuntime.builder().chains(2).start()) {
      undisturbed = other.exec(Task.changeset("launch", new Launch(), Configs.LAUNCH)).dataStore();
      assertEquals(TRANSACTIONS, sent(other));
    }
    Files.writeString(
        folder.resolve("environment.yaml"),
        """
        version: 1
        chains:
          - {chain_id: 90000001, rpc_urls: ["%s"], key: {env: DEPLOYER_KEY}}
          - {chain_id: 90000002, rpc_urls: ["%s"], key: {env: DEPLOYER_KEY}}
        """
            .formatted(runtime.chains().get(0).url(), runtime.chains().get(1).url()));

    for (long killAt : new long[] {1, 7, 12, TRANSACTIONS}) {
      Process apply = start();
      while (sent(runtime) < killAt) {
        assertTrue(
            apply.isAlive() || sent(runtime) >= killAt, Files.readString(folder.resolve("log")));
        Thread.sleep(2);
      }
      int exit = apply.destroyForcibly().waitFor();
      assertTrue(exit != 0 || killAt == TRANSACTIONS, "it is killed before its end");
    }
    assertEquals(0, start().waitFor());
    Path proposal = folder.resolve("proposals/0002-raise-limit_mcms_timelock_proposal_0.json");
    TimelockProposal.load(proposal).sign(LocalChain.signer(7)).save(proposal);
    assertEquals(0, start().waitFor());

    assertEquals(undisturbed, DataStore.load(folder.resolve("datastore")));
    assertEquals(TRANSACTIONS, sent(runtime));
    assertEquals(
        List.of(LocalChain.signer(7).address()), TimelockProposal.load(proposal).signers());
  }

  private Process start() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder apply =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Apply.class.getName(),
            folder.toString());
    apply.environment().put("DEPLOYER_KEY", ANVIL_KEY);
    return apply.redirectErrorStream(true).redirectOutput(folder.resolve("log").toFile()).start();
  }

  private static long sent(TestRuntime runtime) {
    return runtime.chains().stream()
        .mapToLong(
            local ->
                Long.decode(
                    local
                        .chain()
                        .request(
                            "eth_getTransactionCount", LocalChain.signer(0).address(), "pending")
                        .asText()))
        .sum();
  }
}
