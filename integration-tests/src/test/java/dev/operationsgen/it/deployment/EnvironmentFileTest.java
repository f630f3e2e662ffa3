package dev.operationsgen.it.deployment;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.WalletUtils;

/** What {@code environment.yaml} may say. */
class EnvironmentFileTest extends InFolder {
  @Test
  void aChainThatIsNotKnownNeedsItsChainId() throws IOException {
    try (LocalChain other = LocalChain.builder().chainId(7_095_321_190L).start()) {
      String yaml = "version: 1\nchains:\n  - {%s, rpc_urls: ['" + other.url() + "']}\n";
      assertThat(
              assertThrows(InvalidFileException.class, () -> load(yaml.formatted("selector: 5"))))
          .hasMessageThat()
          .contains("give 'chain_id' too");
      for (String derived : List.of("chain_id: 7095321190", "selector: 18000000007095321190")) {
        try (StoredEnvironment stored = load(yaml.formatted(derived))) {
          assertThat(
                  stored
                      .environment()
                      .chain(ChainSelector.of("18000000007095321190"), EvmChain.class)
                      .chainId())
              .isEqualTo(7_095_321_190L);
        }
      }

      try (StoredEnvironment stored = load(yaml.formatted("selector: 5, chain_id: 7095321190"))) {
        assertThat(stored.environment().chain(ChainSelector.of("5"), EvmChain.class).chainId())
            .isEqualTo(7_095_321_190L);
      }
    }
  }

  @Test
  void theKeyMayComeFromAKeystore() throws Exception {
    String file =
        WalletUtils.generateWalletFile(
            "pw", Credentials.create(KEY).getEcKeyPair(), folder.toFile(), false);
    try (StoredEnvironment stored =
        load(
            YAML.replace("env: DEPLOYER_KEY", "keystore: " + file + ", password_env: PASSWORD")
                .replace("selector: 7759470850252068959", "chain_id: 31337"))) {
      assertThat(stored.environment().chain(chain.selector(), EvmChain.class).signerAddress())
          .hasValue(OWNER);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      7759470850252068959 | 16015286601757825753 | :4: .* is chain id 11155111, but the node has chain id 31337
      7759470850252068959 | 5 | :4: .*give 'chain_id' too
      {env: DEPLOYER_KEY} | THE_KEY | :6: .*never hold it
      DEPLOYER_KEY | THE_KEY | :6: .*never hold its value
      env: DEPLOYER_KEY | private_key: THE_KEY | :6: .*unknown field
      env: DEPLOYER_KEY | THE_KEY | :6: .*unknown field
      env: DEPLOYER_KEY | keystore: THE_KEY, password_env: PASSWORD | :6: .*a path, never a key
      DEPLOYER_KEY | OTHER_KEY | :6: .*OTHER_KEY is not set
      DEPLOYER_KEY | NODE | :6: .*not a private key
      ${NODE} | ftp://host | :4: .*valid http
      s3cret"] | s3cret" | :6: invalid YAML
      version: 1 | version: 2 | :1: .*later release
      """)
  void aWrongFileIsRefusedWithItsLineAndWithoutItsSecrets(
      String old, String replacement, String message) {
    InvalidFileException error =
        assertThrows(
            InvalidFileException.class,
            () -> load(YAML.replace(old, replacement.replace("THE_KEY", KEY))));
    assertThat(error).hasMessageThat().containsMatch("environment.yaml" + message);
    assertThat(error).hasMessageThat().doesNotContainMatch("s3cret|" + KEY);
  }
}
