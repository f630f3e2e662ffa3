package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.WriteCall;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Roles that are no hash of their name, {@code access: auto}, and the calls that name their sender.
 */
class WhoSendsTest extends WithOpenZeppelin {
  @BeforeEach
  void aliceIsTheMultisig() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
  }

  private List<String> routes() throws IOException {
    return json("plan")
        .at("/chains/0/transactions")
        .valueStream()
        .filter(each -> !each.get("call").asText().startsWith("deploy"))
        .map(each -> each.get("route").asText() + " " + each.get("call").asText())
        .toList();
  }

  @Test
  void aRoleComesFromItsGetterOrItsValueAndAutoFindsWhoMay() throws IOException {
    steps(
        """
        - {id: roles, calls: [{deploy: Roles}, {write: Roles.keep}, {write: Roles.seven}]}
        - id: two-steps
          calls:
            - deploy: Claimable
            - {write: Claimable.transferOwnership, args: ["${multisig}"]}
            - write: Claimable.acceptOwnership
        - id: manager
          calls:
            - {deploy: AccessManager, args: ["${deployer}"]}
            - {deploy: Managed, args: ["${address:AccessManager}"]}
            - {write: AccessManager.setTargetFunctionRole, args: ["${address:Managed}", [%s], 5]}
            - {write: AccessManager.grantRole, args: [5, "${multisig}", 0]}
            - write: Managed.add
        - id: open-executor
          calls:
            - {deploy: TimelockController, args: [0, ["${deployer}"], [%s], %2$s]}
            - {write: TimelockController.schedule, args: [%2$s, 0, 0x, {text: ""}, {text: ""}, 0]}
            - {write: TimelockController.execute, args: [%2$s, 0, 0x, {text: ""}, {text: ""}]}
        - id: pay
          together: true
          calls:
            - {transfer: %3$s, value: 1 ether}
            - {transfer: %3$s, value: 2 ether, for_multisig: true}
            - {write: Roles.keep, at: "0x0000000000000000000000000000000000000004", allow_no_code: true, for_multisig: true}
        """
            .formatted(Calldata.of("add()"), Address.ZERO, BOB));

    assertThat(routes())
        .containsExactly(
            "send Roles.keep",
            "send Roles.seven",
            "send Claimable.transferOwnership",
            "multisig Claimable.acceptOwnership",
            "send AccessManager.setTargetFunctionRole",
            "send AccessManager.grantRole",
            "multisig Managed.add",
            "send TimelockController.schedule",
            "send TimelockController.execute",
            "send Ether.transfer",
            "multisig Ether.transfer",
            "multisig Roles.keep")
        .inOrder();
  }

  @Test
  void autoThrowsWhereNeitherMayOrTheDeployerOnlyLacksEther() throws IOException {
    steps("- {id: a, calls: [{deploy: Claimable}, {write: Claimable.acceptOwnership}]}\n");
    assertThat(apply().exited(1).err())
        .containsMatch("(?s)OwnableUnauthorizedAccount.*reverts too.*for_multisig: true");

    TypeAndVersion type = new TypeAndVersion("Vault", "1.0.0");
    EvmChain poor = local.chain(Signer.fromPrivateKey("11".repeat(32))).withMultisig(ALICE);
    WriteCall<Void> deposit =
        ContractType.of(type, List.of())
            .at(poor, Vault.deploy(chain, ALICE).send().address())
            .payable(
                ContractFunction.write(
                    type, "deposit", "deposit()", AbiTuple.none(), AbiTuple.none(), Access.auto()),
                null)
            .withValue(BigInteger.TEN);
    assertThat(assertThrows(OperationException.class, () -> Bundle.inMemory().execute(deposit)))
        .hasMessageThat()
        .contains("the deployer lacks its 10 wei");
  }

  @Test
  void aChangesetsChainHasTheMultisigAndNoCopyOfItGetsPastThePlan() throws IOException {
    try (StoredEnvironment stored =
        StoredEnvironment.load(folder.resolve("environments/local"), variables)) {
      assertThat(stored.environment().chains(EvmChain.class).get(0).multisig()).hasValue(ALICE);
    }
    steps(VAULT + "- {id: a, changeset: " + Changesets.SCRIPTED + "}\n");
    AtomicInteger runs = new AtomicInteger();
    Changesets.script(
        (bundle, vault) -> {
          assertThat(Changesets.chain.multisig()).hasValue(ALICE);
          bundle.execute(
              Changesets.chain
                  .withMultisig(BOB)
                  .transfer(BOB, BigInteger.valueOf(runs.incrementAndGet())));
        });
    assertThat(operations("apply", "--yes").exited(1).err())
        .contains("differs from the approved plan");
  }

  @Test
  void aSaltIsRefusedWhereTheFactoryWouldGetWhatTheDeployerShould() throws IOException {
    steps(
        "- {id: a, for: [Claimable, Roles, Minted, Hollow, Signed], allow_failure: true, calls: [{deploy: '${item}', salt: {keccak: x}}]}\n");
    assertThat(operations("apply", "--yes").succeeded().out().replaceAll("\\s+", " "))
        .containsMatch(
            "its owner.. would be.*its hasRole.*its balanceOf.*would leave no code.*factory for its creator");
    assertThat(sent()).isEqualTo(1);
  }

  @Test
  void anErrorOfAnyContractOnTheClassPathIsNamed() throws IOException {
    steps("- {id: a, calls: [{read: Vault.count, at: " + BOB + ", equals: 0}]}\n");
    Bytes error = Calldata.of("AccessManagerLockedRole(uint64)", BigInteger.TEN);
    proxy.on(
        "eth_call",
        call ->
            call.error(
                "{\"code\":3,\"message\":\"execution reverted\",\"data\":\"" + error + "\"}"));
    assertThat(apply().exited(1).err()).contains("AccessManagerLockedRole(roleId=10)");
  }
}
