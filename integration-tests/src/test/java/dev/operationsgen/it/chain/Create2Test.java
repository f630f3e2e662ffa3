package dev.operationsgen.it.chain;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.ContractUtils;

class Create2Test extends BehindProxy {
  private static final Bytes SALT = Bytes.utf8("salt").keccak256();
  private static final Address FACTORY = Address.of("0x4e59b44847b379578588920cA78FbF26c0B4956C");

  private static DeployCall<Vault> salted(EvmChain on) {
    return Vault.deploy(on, ALICE).withSalt(SALT);
  }

  private boolean hasCode(Address address) {
    return !chain.request("eth_getCode", address, "latest").asText().equals("0x");
  }

  @Test
  void oneContractHasOneAddressOnChainsWhoseNoncesDiffer() {
    Address predicted = salted(chain).predictedAddress();
    Bytes byWeb3j =
        Bytes.of(
            ContractUtils.generateCreate2ContractAddress(
                FACTORY.toBytes().toByteArray(),
                SALT.toByteArray(),
                salted(chain).initCode().toByteArray()));
    assertThat(predicted.toBytes()).isEqualTo(byWeb3j);

    try (LocalChain other = LocalChain.builder().chainId(1337).start()) {
      assertThat(nonce(other.chain(), OWNER)).isNotEqualTo(nonce());
      assertThat(salted(other.chain()).send().address()).isEqualTo(predicted);
      assertThat(Vault.at(other.chain(), predicted).owner().call()).isEqualTo(ALICE);
    }
    Receipt receipt = Vault.deploy(chain, ALICE).withSalt(SALT).withValue(TEN).sendForReceipt();
    assertThat(receipt.events(Vault.LIMIT_SET_EVENT)).hasSize(1);
    assertThat(chain.balanceOf(predicted)).isEqualTo(TEN);
    assertThrows(IllegalStateException.class, () -> Vault.deploy(chain, ALICE).predictedAddress());
    assertThrows(
        IllegalArgumentException.class, () -> Vault.deploy(chain, ALICE).withSalt(Bytes.EMPTY));
  }

  @Test
  void aContractThatIsThereIsAdoptedAndAnotherSaltIsAChangedScript() {
    Address there = salted(local.chain(LocalChain.signer(2))).send().address();

    assertThat(
            logOf(
                () ->
                    run(
                        bundle ->
                            assertThat(Address.of(bundle.execute(salted(chain)).output()))
                                .isEqualTo(there))))
        .contains("is used as it is");
    run(bundle -> assertThat(bundle.execute(salted(chain)).replayed()).isTrue());
    assertThrows(OperationException.class, () -> salted(chain).sendForReceipt());
    assertThrows(
        DivergenceException.class,
        () -> run(bundle -> bundle.execute(Vault.deploy(chain, ALICE).withSalt(SALT.keccak256()))));
    assertThat(nonce()).isEqualTo(1);
  }

  @Test
  void adoptingWaitsForAsManyConfirmationsAsDeployingWould() {
    salted(local.chain(LocalChain.signer(2))).send();
    DeployCall<Vault> careful =
        salted(chain)
            .withOptions(
                SendOptions.defaults().withConfirmations(2).withTimeout(Duration.ofMillis(300)));
    assertThrows(RpcException.class, careful::send);
    mine();
    assertThat(careful.send().owner().call()).isEqualTo(ALICE);
  }

  @Test
  void whoeverGetsInFirstWithTheSameCodeHasDoneOurWork() {
    proxy.on(
        SEND,
        1,
        call -> {
          salted(local.chain(LocalChain.signer(2))).send();
          return call.forward();
        });
    for (int i = 0; i < 2; i++) {
      run(
          bundle -> {
            assertThat(Address.of(bundle.execute(salted(proxied)).output()))
                .isEqualTo(salted(chain).predictedAddress());
            assertThat(bundle.unresolved()).isEmpty();
          });
    }
    assertThat(proxy.broadcasts()).hasSize(1);
  }

  @Test
  void oneOnItsWayIsTakenUpByAnotherChangeset() throws Exception {
    Project.write(
        folder.resolve("environment.yaml"),
        "version: 1\nchains: [{chain_id: 31337, rpc_urls: ['"
            + local.url()
            + "'], key: {anvil_account: 0}, timeout_seconds: 1}]");
    Changeset<String> deploy =
        (environment, config) ->
            ChangesetOutput.empty()
                .with(
                    environment.deployIfAbsent(salted(environment.chains(EvmChain.class).get(0))));
    try (StoredEnvironment stored = StoredEnvironment.load(folder)) {
      automine(false);
      assertThrows(OutcomeUnknownException.class, () -> stored.apply("first", deploy, ""));
      mine();
      assertThat(Address.of(stored.apply("second", deploy, "").dataStore().addresses().one()))
          .isEqualTo(salted(chain).predictedAddress());
    }
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aFactoryThatIsMissingOrHasOtherCodeGetsNothing() {
    assertThat(
            assertThrows(
                NoCodeException.class, () -> Vault.deploy(chain, ALICE).withSalt(SALT, BOB).send()))
        .hasMessageThat()
        .contains("has no CREATE2 factory");
    assertThat(
            assertThrows(
                OperationException.class,
                () -> Vault.deploy(chain, ALICE).withSalt(SALT, vault.address()).send()))
        .hasMessageThat()
        .contains("is not that of the deterministic deployment proxy");
    assertThat(nonce()).isEqualTo(1);
  }

  @Test
  void aSuccessThatLeavesNoCodeIsAFailureAndTheNextRunDeploys() {
    JsonNode code = chain.request("eth_getCode", FACTORY, "latest");
    proxy.on(
        SEND,
        1,
        call -> {
          chain.request("anvil_setCode", FACTORY, "0x");
          return call.forward();
        });
    assertThrows(NoCodeException.class, () -> run(bundle -> bundle.execute(salted(proxied))));

    chain.request("anvil_setCode", FACTORY, code);
    run(bundle -> bundle.execute(salted(proxied)));
    assertThat(hasCode(salted(chain).predictedAddress())).isTrue();
  }

  @Test
  void aConstructorsRevertHasItsReason() {
    for (SendOptions options :
        List.of(SendOptions.defaults(), SendOptions.defaults().withGasLimit(4_000_000))) {
      RevertException revert =
          assertThrows(
              RevertException.class,
              () -> Vault.deploy(chain, Address.ZERO).withSalt(SALT).withOptions(options).send());
      assertThat(revert).hasMessageThat().isEqualTo("Vault.deploy reverted: ZeroOwner()");
    }
  }

  @Test
  void aContractThatTheFactoryWouldOwnIsNeitherDeployedNorAdopted() throws Exception {
    DeployCall<Token> token = Token.deploy(chain, "T", BigInteger.ZERO).withSalt(SALT);
    assertThat(assertThrows(OperationException.class, token::send))
        .hasMessageThat()
        .contains("its owner() would be the CREATE2 factory");
    assertThat(hasCode(token.predictedAddress())).isFalse();

    Calldata.send(chain, BOB, FACTORY, SALT.concat(token.initCode()));
    assertThat(assertThrows(OperationException.class, token::send))
        .hasMessageThat()
        .contains("owner()");
  }
}
