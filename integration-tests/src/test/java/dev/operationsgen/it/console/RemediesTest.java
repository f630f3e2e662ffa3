package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Accruing;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Follows what the command says to do about a step that has failed, or that would. */
class RemediesTest extends OnChain {
  @Test
  void aWriteThatCostsMoreThanItsEstimateGetsALimitOfItsOwn() throws IOException {
    Address market = Accruing.putOn(chain);
    steps("- {id: a, calls: [{write: Vault.add, at: " + market + "}]}\n");
    proxy.on(
        SEND,
        call -> {
          local.advanceTime(Duration.ofDays(1));
          return call.forward();
        });
    Run failed = apply().exited(1);
    assertThat(failed.err()).containsMatch("(?s)out of gas.*give it more with 'gas_limit'");
    assertThat(failed.out()).contains("If a has failed, mend the cause");

    edit("Vault.add,", "Vault.add, gas_limit: 90_000,");
    String hash = json("apply", "--yes").at("/applied/0/transactions/0/hash").asText();
    assertThat(chain.request("eth_getTransactionByHash", hash).get("gas").asText())
        .isEqualTo("0x15f90");

    // Gas is no part of what a step does.
    edit("90_000", "100_000");
    assertThat(states()).containsExactly("a done");
    edit("100_000", "0");
    assertThat(operations("check").exited(1).err()).containsMatch("pipeline.yaml:3.*amount of gas");
  }

  @Test
  void aWriteThatOnlyTheMultisigMayMakeIsPointedThere() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    steps(
        VAULT
            + "- {id: limit, calls: [{write: Vault.setLimit, args: ['${multisig}', 5]}]}\n"
            + "- {id: a, calls: [{write: Vault.withdraw, args: [6]}]}\n");
    assertThat(apply().exited(1).err()).doesNotContain("multisig");

    edit("args: [6]", "args: [5]");
    assertThat(apply().exited(1).err())
        .containsMatch("The multisig could make this call.*'for_multisig: true'");
    edit("args: [5]}", "args: [5], for_multisig: true}");
    apply().succeeded();
    assertThat(states()).contains("a waiting");
  }

  @Test
  void aPlanWarnsOfABatchThatNoSafeOnThisChainCouldMake() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    String pay = "{transfer: " + BOB + ", value: 1, for_multisig: true}";
    steps("- {id: a, calls: [" + pay + "]}\n");
    assertThat(json("plan").get("warnings").toString()).doesNotContain("MultiSendCallOnly");
    edit(pay, pay + ", " + pay);
    assertThat(json("plan").get("warnings").toString()).contains("MultiSendCallOnly");
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + ", multi_send: " + BOB + "}");
    assertThat(json("plan").get("warnings").toString()).doesNotContain("MultiSendCallOnly");
  }

  @Test
  void aTestThatLacksTheMultisigIsToldToNameItsEnvironment() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    steps(VAULT.replace("${deployer}", "${multisig}"));
    Path file = folder.resolve("pipeline.yaml");
    try (TestRuntime runtime = TestRuntime.builder().start()) {
      assertThat(assertThrows(OperationException.class, () -> runtime.exec(Task.pipeline(file))))
          .hasMessageThat()
          .contains("Task.pipeline(file, \"local\")");
      assertThat(runtime.exec(Task.pipeline(file, "local")).outputs()).containsKey("vault");
    }
  }
}
