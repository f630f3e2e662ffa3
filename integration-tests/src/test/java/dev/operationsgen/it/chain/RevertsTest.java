package dev.operationsgen.it.chain;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.RevertReason;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reverts of calls, estimates, constructors and mined transactions, in every node's words. */
class RevertsTest extends OnAnvil {
  private static final SendOptions UNESTIMATED = SendOptions.defaults().withGasLimit(3_000_000);
  private static final String EXCEEDED =
      "Vault.withdraw reverted: LimitExceeded(asked=12, limit=10)";

  @Test
  void aCustomErrorIsDecodedWhereverItArises() {
    vault.setLimit(OWNER, TEN).send();
    WriteCall<BigInteger> call = vault.withdraw(big(12));
    RevertException simulated = assertThrows(RevertException.class, call::simulate);
    RevertException estimated = assertThrows(RevertException.class, call::send);
    assertThat(nonce()).isEqualTo(2);
    RevertException mined =
        assertThrows(RevertException.class, call.withOptions(UNESTIMATED)::send);

    for (RevertException revert : List.of(simulated, estimated, mined)) {
      assertThat(revert).hasMessageThat().isEqualTo(EXCEEDED);
      assertThat(((RevertReason.Custom) revert.reason()).error())
          .isEqualTo(new Vault.LimitExceededError(big(12), TEN));
      assertThat(revert.error(Vault.NOT_ALLOWED_ERROR)).isEmpty();
    }
    assertThat(estimated.transactionHash()).isEmpty();
    assertThat(mined.transactionHash()).isPresent();
  }

  @Test
  void aMinedRevertIsReplayedWhereTheNodeCannotTrace() throws IOException {
    vault.setLimit(OWNER, TEN).send();
    try (FaultyProxy proxy = new FaultyProxy(local.url());
        EvmChain plain = EvmChain.connect(proxy.url(), LocalChain.signer(0))) {
      proxy.on("debug_traceTransaction", call -> call.error(-32601, "the method does not exist"));
      assertThat(
              assertThrows(
                  RevertException.class,
                  Vault.at(plain, vault.address()).withdraw(big(12)).withOptions(UNESTIMATED)
                      ::send))
          .hasMessageThat()
          .isEqualTo(EXCEEDED);
    }
  }

  @Test
  void constructors() {
    assertThat(assertThrows(RevertException.class, Vault.deploy(chain, Address.ZERO)::send))
        .hasMessageThat()
        .isEqualTo("Vault.deploy reverted: ZeroOwner()");
    assertThat(
            assertThrows(
                RevertException.class, Token.deploy(chain, "", TEN).withOptions(UNESTIMATED)::send))
        .hasMessageThat()
        .isEqualTo("Token.deploy reverted: a token needs a name");
  }

  @Test
  void messagesPanicsAndSilence() {
    assertThat(assertThrows(RevertException.class, vault.check(big(1))::call).reason())
        .isEqualTo(new RevertReason.Message("one is not allowed"));
    assertThat(assertThrows(RevertException.class, vault.check(big(0))::call))
        .hasMessageThat()
        .isEqualTo("Vault.check reverted: Panic(0x12): division or modulo by zero");
    assertThat(assertThrows(RevertException.class, vault.check(big(2))::call).reason())
        .isEqualTo(new RevertReason.Unknown(Bytes.EMPTY));
    assertThat(vault.check(TEN).call()).isNull();
  }

  @Test
  void runningOutOfGasSaysSo() {
    assertThat(
            assertThrows(
                RevertException.class,
                vault.add().withOptions(SendOptions.defaults().withGasLimit(22_000))::send))
        .hasMessageThat()
        .contains("out of gas");
  }

  @Test
  void anotherContractsErrorKeepsItsData() {
    Token token = Token.deploy(chain, "T", TEN).send();
    RevertException revert =
        assertThrows(RevertException.class, vault.pay(token.address(), BOB, TEN)::send);
    assertThat(revert.reason().toString()).startsWith("InsufficientBalance(");
    assertThat(revert.error(Token.INSUFFICIENT_BALANCE_ERROR))
        .hasValue(new Token.InsufficientBalanceError(BigInteger.ZERO, TEN));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"code\":-32000,\"message\":\"execution reverted\",\"data\":\"DATA\"}",
        "{\"code\":-32015,\"message\":\"VM execution error.\",\"data\":\"Reverted DATA\"}",
        "{\"code\":3,\"message\":\"try again\",\"data\":{\"message\":\"x\",\"data\":\"DATA\"}}"
      })
  void otherNodesWordings(String error) throws IOException {
    Bytes data = assertThrows(RevertException.class, vault.check(big(1))::call).data();
    try (FaultyProxy proxy = new FaultyProxy(local.url());
        EvmChain other = EvmChain.connect(proxy.url())) {
      proxy.on("eth_call", call -> call.error(error.replace("DATA", data.toHex())));
      assertThat(
              assertThrows(
                  RevertException.class, Vault.at(other, vault.address()).check(big(1))::call))
          .hasMessageThat()
          .endsWith("one is not allowed");
      proxy.on("eth_call", call -> call.error(-32000, "missing trie node"));
      assertThrows(RpcException.class, Vault.at(other, vault.address()).check(big(1))::call);
    }
  }
}
