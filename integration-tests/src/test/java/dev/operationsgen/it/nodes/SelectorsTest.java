package dev.operationsgen.it.nodes;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One chain under two selectors. Each refusal names a way on, which is then taken. */
class SelectorsTest {
  private static final long ID = 7_095_321_190L;
  private static final ChainSelector DERIVED = ChainSelector.of("18000000007095321190");
  private static final ChainSelector REAL = ChainSelector.of("5");
  private static final Address ME = LocalChain.signer(0).address();

  @TempDir Path folder;
  private final LocalChain local = LocalChain.builder().chainId(ID).start();

  @AfterEach
  void stop() {
    local.close();
  }

  private EvmChain connect(LocalChain node, ChainSelector selector) {
    return EvmChain.builder()
        .url(node.url())
        .selector(selector)
        .signer(LocalChain.signer(0))
        .connect();
  }

  private void deploy(LocalChain node, ChainSelector selector) {
    try (EvmChain chain = connect(node, selector);
        Bundle bundle = Bundle.journaled(folder.resolve("j"))) {
      bundle.execute(Vault.deploy(chain, ME), ExecuteOptions.defaults().allowingDivergence());
    }
  }

  private void apply(String id, ChainSelector selector) throws IOException {
    Project.write(folder.resolve("environment.yaml"), "version: 1\nchains: []\n");
    EvmChain chain = connect(local, selector);
    try (StoredEnvironment stored = StoredEnvironment.load(folder, Map.of(), chain)) {
      stored.apply(
          id,
          (environment, none) -> {
            environment.deployIfAbsent(Vault.deploy(chain, ME));
            return ChangesetOutput.empty();
          },
          "");
    }
  }

  private long sent() {
    return OnAnvil.nonce(local.chain(), ME);
  }

  @Test
  void aJournalRefusesItsChainUnderAnotherSelectorButNotAnotherChainWithItsId() {
    deploy(local, DERIVED);
    assertThat(assertThrows(JournalException.class, () -> deploy(local, REAL)))
        .hasMessageThat()
        .contains("Connect with the selector " + DERIVED);
    deploy(local, DERIVED);
    assertThat(sent()).isEqualTo(1);
    try (LocalChain other = LocalChain.builder().chainId(ID).start()) {
      deploy(other, REAL);
    }
  }

  @ParameterizedTest
  @CsvSource({"18000000007095321190, 5, false", "5, 18000000007095321190, false", "5, 6, true"})
  void anEnvironmentRefusesItByItsStoresOrItsJournals(
      String first, String second, boolean keepsJournal) throws IOException {
    apply("one", ChainSelector.of(first));
    if (!keepsJournal) {
      Files.delete(folder.resolve("journals/one.journal"));
    }
    assertThat(assertThrows(JournalException.class, () -> apply("two", ChainSelector.of(second))))
        .hasMessageThat()
        .containsMatch("selector " + first + ",.*onnect with th");
    apply("three", ChainSelector.of(first));
    assertThat(sent()).isEqualTo(1);
  }

  @Test
  void onlyAnMcmsFileNeedsTheRealSelector() {
    try (EvmChain derived = connect(local, DERIVED);
        EvmChain real = connect(local, REAL)) {
      assertThat(AddressBook.empty().with(Vault.deploy(derived, ME).refAt(ME)).addresses().list())
          .hasSize(1);
      assertThat(
              assertThrows(
                  IllegalArgumentException.class,
                  () -> TimelockProposal.schedule(Duration.ZERO).chain(derived, ME, ME)))
          .hasMessageThat()
          .contains("real selector");
      TimelockProposal.schedule(Duration.ZERO).chain(real, ME, ME);
    }
  }
}
