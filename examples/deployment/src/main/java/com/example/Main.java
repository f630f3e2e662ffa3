package com.example;

import com.example.chain.v1_0_0.operations.token_vault.TokenVault;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the whole deployment on two local chains, and prints what happened. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    try (TestRuntime runtime = TestRuntime.builder().chains(2).start()) {
      TestState launched = runtime.exec(Task.changeset("launch", new Launch(), Configs.LAUNCH));
      launched.dataStore().addresses().list().forEach(ref -> System.out.println("Deployed " + ref));

      System.out.println(
          "\nThe timelocks own the vaults, so a new limit comes out as a proposal.\n");
      Proposal proposal =
          runtime
              .exec(Task.changeset("raise-limit", new SetLimit(), Configs.RAISE_LIMIT))
              .pendingProposals()
              .get(0);
      runtime.chains().forEach(local -> proposal.rehearse(local.chain(), TokenVault.CONTRACT));
      System.out.println(proposal.describe(TokenVault.CONTRACT));

      runtime.exec(Task.signAndExecute(LocalChain.signer(7), LocalChain.signer(8)));
      String view = new VaultView(Configs.RAISE_LIMIT.who()).toJson(runtime.environment());
      Path file = Files.writeString(Path.of("target/state.json"), view);
      System.out.println("Rehearsed, signed and executed. The view, in " + file + ":\n" + view);
    }
  }
}
