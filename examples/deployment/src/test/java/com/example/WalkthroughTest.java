package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.operationsgen.runtime.testing.LocalChain;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WalkthroughTest {
  private static final long LAUNCH = 9;
  private static final long PROPOSAL = 3;
  private static final long REWARDS = 3;

  @Test
  void thePipelineWaitsForTheMultisigAndGivesANewChainAloneItsTransactions() throws Exception {
    try (Walkthrough team = new Walkthrough()) {
      assertTrue(
          team.operations("plan")
              .contains(
                  "18 transactions to send now, 2 calls for the multisig, and 6 transactions after"));
      assertEquals(List.of(0L, 0L, 0L), sent(team));

      team.operations("apply", "--yes");
      assertEquals(List.of(LAUNCH, LAUNCH, 0L), sent(team));

      team.signAndExecute(team.alpha);
      team.signAndExecute(team.beta);
      assertTrue(team.operations("apply", "--yes").contains("every step is done"));
      long all = LAUNCH + PROPOSAL + REWARDS;
      assertEquals(List.of(all, all, 0L), sent(team));

      team.addGamma();
      team.operations("apply", "--yes");
      assertEquals(List.of(all, all, LAUNCH), sent(team));

      team.operations("view");
      List<String> state = Files.readAllLines(team.folder.resolve("environments/local/state.json"));
      assertEquals(2, state.stream().filter(line -> line.contains("\"limit\": 5000")).count());
    }
  }

  private static List<Long> sent(Walkthrough team) {
    return Stream.of(team.alpha, team.beta, team.gamma)
        .map(
            local ->
                local
                    .chain()
                    .request("eth_getTransactionCount", LocalChain.signer(0).address(), "pending"))
        .map(count -> Long.decode(count.asText()))
        .toList();
  }
}
