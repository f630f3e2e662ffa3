package dev.operationsgen.it.deployment;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Child;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Changesets that share a folder and a key, on a real node. */
class OneLedgerTest extends BehindProxy {
  private static final SendOptions HASTY =
      SendOptions.defaults().withTimeout(Duration.ofMillis(100));

  private static final Changeset<Address> ADD =
      (environment, vault) -> {
        environment
            .bundle()
            .execute(Vault.at(environment.chains(EvmChain.class).get(0), vault).add());
        return ChangesetOutput.empty();
      };

  private static final Changeset<String> TOKEN =
      (environment, none) -> {
        environment.deployIfAbsent(
            Token.deploy(environment.chains(EvmChain.class).get(0), "T", TEN));
        return ChangesetOutput.empty();
      };

  /** Applies {@link #ADD} in a process of its own: the folder, the node's URL and the vault. */
  public static final class Applier {
    private Applier() {}

    public static void main(String[] args) {
      apply(
          Path.of(args[0]),
          args[1],
          SendOptions.defaults(),
          "other-process",
          ADD,
          Address.of(args[2]));
    }
  }

  private static <C> ChangesetOutput apply(
      Path folder, String url, SendOptions options, String id, Changeset<C> changeset, C config) {
    EvmChain chain =
        EvmChain.builder().url(url).signer(LocalChain.signer(0)).options(options).connect();
    try (StoredEnvironment stored = StoredEnvironment.load(folder, Map.of(), chain)) {
      return stored.apply(id, changeset, config);
    }
  }

  private <C> ChangesetOutput apply(String id, Changeset<C> changeset, C config) {
    return apply(folder, local.url(), SendOptions.defaults(), id, changeset, config);
  }

  private <C> void leaveOpenAndDrop(String id, Changeset<C> changeset, C config) {
    automine(false);
    assertThrows(
        OutcomeUnknownException.class,
        () -> apply(folder, local.url(), HASTY, id, changeset, config));
    chain.request("anvil_dropAllTransactions");
    automine(true);
  }

  @BeforeEach
  void writeEnvironment() throws IOException {
    Project.write(folder.resolve("environment.yaml"), "version: 1\nchains: []\n");
  }

  @Test
  void appliersTakeTurnsAndSayWhomTheyWaitFor() throws Exception {
    CompletableFuture<Void> started = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    Changeset<Address> slow =
        (environment, target) -> {
          started.complete(null);
          released.get();
          return ADD.apply(environment, target);
        };
    Future<?> first = inBackground(() -> apply("slow", slow, vault.address()));
    started.get();
    Future<?> otherThread = inBackground(() -> apply("other-thread", ADD, vault.address()));
    try (Child child =
        new Child(
            folder, Applier.class, folder.toString(), local.url(), vault.address().toString())) {
      String waits =
          "other-process waits for changeset slow in process " + ProcessHandle.current().pid();
      eventually(() -> child.output().contains(waits));
      assertThat(count()).isEqualTo(0);
      released.complete(null);
      assertThat(child.awaitKilled()).isFalse();
    }
    first.get();
    otherThread.get();
    assertThat(count()).isEqualTo(3);
  }

  @Test
  void aTransactionThatOneChangesetLeftOpenIsNotTakenForAnothersEqualOne() {
    leaveOpenAndDrop("january", ADD, vault.address());
    apply("february", ADD, vault.address());
    apply("january", ADD, vault.address());
    assertThat(List.of(count(), nonce())).containsExactly(2L, 3L).inOrder();
  }

  @Test
  void aDeploymentThatOneChangesetLeftOpenServesTheNext() {
    leaveOpenAndDrop("first", TOKEN, "");
    assertThat(apply("second", TOKEN, "").dataStore().addresses().list()).hasSize(1);
    apply("first", TOKEN, "");
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void anAddressThatOnlyAForkHasIsRefused() {
    try (LocalChain fork = LocalChain.builder().fork(local.url()).start()) {
      apply(folder, fork.url(), SendOptions.defaults(), "tried", TOKEN, "");
    }
    assertThrows(NoCodeException.class, () -> apply("real", TOKEN, ""));
  }
}
