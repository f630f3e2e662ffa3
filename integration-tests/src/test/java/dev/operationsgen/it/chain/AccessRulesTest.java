package dev.operationsgen.it.chain;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every value of {@code access}, allowed and refused. */
class AccessRulesTest extends OnAnvil {
  private static final Bytes FIRST = Bytes.utf8("first").keccak256();
  private static final Bytes SECOND = Bytes.utf8("second").keccak256();

  private final Bundle bundle = Bundle.inMemory();

  @Test
  void publicIsAlwaysSent() {
    assertSent(vaultAsAlice().add());
    assertThat(vault.count().call()).isEqualTo(BigInteger.ONE);
    assertThrows(RevertException.class, () -> bundle.execute(vaultAsAlice().withdraw(TEN)));
    assertThat(bundle.prepared()).isEmpty();
  }

  @Test
  void owner() {
    assertPrepared(vaultAsAlice().setLimit(ALICE, TEN));
    assertSent(vault.setLimit(ALICE, TEN));
    assertSent(vault.transferOwnership(ALICE));
    assertPrepared(vault.setLimit(ALICE, TEN));
    assertSent(vaultAsAlice().setLimit(BOB, TEN));
  }

  @Test
  void role() {
    Bytes pauser = vault.PAUSER_ROLE().call();
    assertPrepared(vaultAsAlice().pause());
    assertPrepared(vaultAsAlice().grantRole(pauser, ALICE));
    assertSent(vault.grantRole(pauser, ALICE));
    assertSent(vaultAsAlice().pause());
    assertThat(vault.paused().call()).isTrue();
  }

  @Test
  void authorizedCallers() {
    vault.authorize(BOB).send();
    assertPrepared(vaultAsAlice().setFee(TEN));
    vault.authorize(ALICE).send();
    assertSent(vaultAsAlice().setFee(TEN));
    assertThat(vault.fee().call()).isEqualTo(TEN);
  }

  @Test
  void workflowsOwner() {
    assertSent(vault.upsertWorkflow("new", FIRST));
    assertSent(vault.upsertWorkflow("mine", FIRST));
    assertPrepared(vaultAsAlice().upsertWorkflow("theirs", FIRST));
    assertSent(vaultAsAlice().upsertWorkflow("hers", SECOND));
    assertPrepared(vault.deleteWorkflows(List.of(FIRST, SECOND)));
    assertSent(vaultAsAlice().deleteWorkflows(List.of(SECOND)));
    assertSent(vault.deleteWorkflows(List.of(FIRST, SECOND)));
  }

  @Test
  void privateIsNeverSentByABundle() {
    assertPrepared(vault.sweep());
    assertThat(vault.sweep().send().gasUsed()).isGreaterThan(21_000L);
  }

  @Test
  void aCheckThatFailsThrows() {
    Vault notAVault = Vault.at(chain, Token.deploy(chain, "T", TEN).send().address());
    OperationException failure =
        assertThrows(OperationException.class, () -> bundle.execute(notAVault.setFee(TEN)));
    assertThat(failure).hasMessageThat().contains("access check getAllAuthorizedCallers() failed");
    assertThat(bundle.prepared()).isEmpty();
    assertThat(bundle.reports().get(0).error()).hasValue(failure.getMessage());
  }

  @Test
  void aWriteToNoCodeIsNeitherSentNorPrepared() {
    assertThrows(NoCodeException.class, () -> bundle.execute(Vault.at(chain, BOB).sweep()));
    assertThat(bundle.prepared()).isEmpty();
  }

  private void assertSent(WriteCall<?> call) {
    long block = chain.blockNumber();
    assertThat(bundle.execute(call).output().executed()).isTrue();
    assertThat(chain.blockNumber()).isEqualTo(block + 1);
  }

  private void assertPrepared(WriteCall<?> call) {
    long block = chain.blockNumber();
    WriteOutput output = bundle.execute(call).output();
    assertThat(output.executed()).isFalse();
    assertThat(output.transaction()).isEqualTo(call.prepare());
    assertThat(bundle.prepared().get(bundle.prepared().size() - 1).data())
        .isEqualTo(call.prepare().data().toHex());
    assertThat(chain.blockNumber()).isEqualTo(block);
  }
}
