package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The {@code tx} commands, and the advice of {@code status} about an open transaction. */
class OpenTransactionsTest extends OnChain {
  private String hash;

  @BeforeEach
  void leaveOneOpen() throws IOException {
    steps(VAULT);
    apply().succeeded();
    steps(VAULT + "- {id: a, calls: [{write: Vault.add}]}\n");
    hash = leaveOpen();
  }

  @Test
  void aCancelledTransactionIsSignedAnewByTheNextApply() throws Exception {
    assertThat(operations("status").succeeded().out())
        .contains("operations tx cancel " + hash + " -e local");
    Project.write(folder.resolve("pipeline.yaml"), "broken: [");
    CompletableFuture<Run> cancel =
        CompletableFuture.supplyAsync(() -> operations("tx", "cancel", hash, "-e", "local"));
    OnAnvil.eventually(
        () -> chain.request("txpool_content").findValuesAsText("input").equals(List.of("0x")));
    mineAgain();
    assertThat(cancel.join().succeeded().out()).contains("can no longer take effect");
    assertThat(operations("tx", "list").out()).contains("No transaction is open");
    assertThat(count()).isEqualTo(0);

    steps(VAULT + "- {id: a, calls: [{write: Vault.add}]}\n");
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void oneThatCanBeMinedOrHasBeenIsNotAbandoned() {
    assertThat(operations("tx", "abandon", hash).exited(2).err()).contains("needs --yes");
    assertThat(operations("tx", "abandon", hash, "--yes").exited(1).err())
        .contains("can still be mined");
    mineAgain();
    assertThat(operations("tx", "abandon", hash, "--yes").exited(1).err())
        .contains("has been mined");
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void oneWhoseNonceHasGoneWithoutATransactionIsAbandonedAndSignedAnew() throws IOException {
    chain.request("anvil_dropAllTransactions");
    chain.request("anvil_setNonce", DEPLOYER, "0x2");
    mineAgain();
    assertThat(operations("tx", "abandon", KEY, "--yes").exited(1).err())
        .contains("no journal has");
    operations("tx", "abandon", hash, "--yes").succeeded();
    assertThat(json("tx", "list").get("transactions").size()).isEqualTo(0);
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
  }
}
