package dev.operationsgen.it.chain;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractError;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.proposals.SafeBatch;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Transfers, writes that are meant for the multisig or for a precompile, and nested reverts. */
class MoreCallsTest extends BehindProxy {
  private static final Address CAROL = Address.of("0x" + "c".repeat(40));

  @Test
  void aTransferIsPaidOnceAndAnEditedOneIsRefused() {
    for (int i = 0; i < 2; i++) {
      run(
          bundle ->
              bundle.executeAll(List.of(chain.transfer(CAROL, TEN), chain.transfer(CAROL, TEN))));
    }
    assertThat(chain.balanceOf(CAROL)).isEqualTo(big(20));

    assertThrows(
        DivergenceException.class, () -> run(bundle -> bundle.execute(chain.transfer(BOB, TEN))));
    assertThrows(
        DivergenceException.class,
        () -> run(bundle -> bundle.execute(chain.transfer(CAROL, big(11)))));
    assertThat(nonce()).isEqualTo(3);
  }

  @Test
  void aTransferThatAContractRefusesIsARevert() {
    Address token = Token.deploy(chain, "T", TEN).send().address();
    assertThrows(RevertException.class, () -> chain.transfer(token, TEN).send());
    chain.transfer(vault.address(), TEN).send();
    assertThat(chain.balanceOf(vault.address())).isEqualTo(TEN);
  }

  @Test
  void whatIsForTheMultisigIsNeverSentAndASentWriteIsNotPreparedAgain() {
    run(bundle -> bundle.execute(vault.add()));
    run(
        bundle -> {
          assertThat(bundle.execute(vault.add().forMultisig()).output().executed()).isTrue();
          bundle.execute(vault.deposit().forMultisig().withValue(TEN));
          bundle.execute(chain.transfer(CAROL, TEN).forMultisig());
          assertThat(bundle.prepared().stream().map(PreparedWrite::to).toList())
              .containsExactly(vault.address().toString(), CAROL.toString());
        });
    assertThrows(IllegalStateException.class, () -> vault.add().forMultisig().send());
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aPrecompileTakesAWriteOnlyWithLeave() {
    Vault sha256 = Vault.at(chain, Address.of("0x" + "0".repeat(39) + "2"));
    assertThrows(NoCodeException.class, () -> sha256.add().send());
    run(
        bundle ->
            assertThat(bundle.execute(sha256.add().allowingNoCode()).output().executed()).isTrue());

    Bundle bundle = Bundle.inMemory();
    bundle.execute(sha256.add().allowingNoCode().forMultisig());
    SafeBatch.of(bundle, chain, BOB, "", bundle.prepared()).rehearse(chain);
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aRevertFromAnotherContractIsNamedAlsoWhenItIsReplayed() {
    Token token = Token.deploy(chain, "T", TEN).send();
    for (int i = 0; i < 2; i++) {
      run(
          bundle -> {
            RevertException revert =
                assertThrows(
                    RevertException.class,
                    () -> bundle.execute(vault.pay(token.address(), BOB, TEN)));
            // Other tests load contracts that declare this error with other parameter names.
            assertThat(revert)
                .hasMessageThat()
                .matches("Vault.pay reverted: InsufficientBalance\\(\\w+=0, \\w+=10\\)");
            assertThat(revert.error(Token.INSUFFICIENT_BALANCE_ERROR)).isPresent();
            bundle.execute(vault.add());
          });
    }
  }

  @Test
  void anErrorInsideAnErrorIsNamed() {
    ContractType wrapper =
        ContractType.of(new TypeAndVersion("Hooks", "1.0.0"), List.of())
            .withErrors(
                ContractError.of(
                    "Wrapped(bytes)", AbiTuple.single("reason", AbiCodec.bytes("bytes"))));
    Bytes data =
        Calldata.of("Wrapped(bytes)", Calldata.of("LimitExceeded(uint256,uint256)", TEN, big(3)));
    proxy.on(
        "eth_call",
        call ->
            call.error(
                "{\"code\":3,\"message\":\"execution reverted\",\"data\":\"" + data + "\"}"));

    assertThat(assertThrows(RevertException.class, () -> viaProxy.count().call()))
        .hasMessageThat()
        .containsMatch("Wrapped\\(.*which holds LimitExceeded\\(asked=10, limit=3\\)");
    assertThat(wrapper.errors()).hasSize(1);
  }
}
