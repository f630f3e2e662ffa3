package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.OpenZeppelin;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.RehearsalException;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestState;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** OpenZeppelin's TimelockController, from Java. */
class TimelockOperationTest extends BehindProxy {
  private static final Duration DELAY = Duration.ofHours(1);

  private TimelockOperation operation(
      Bundle bundle, TimelockOperation.Builder builder, WriteCall<?> call) {
    bundle.execute(call.forMultisig());
    return builder.writes(bundle.prepared()).build(bundle);
  }

  @Test
  void theDeployerSchedulesOnceAndAnyoneExecutes() throws Exception {
    Address timelock = OpenZeppelin.timelock(chain, OWNER, Address.ZERO);
    Path file = folder.resolve("operation.json");
    for (int i = 0; i < 2; i++) {
      run(
          bundle -> {
            TimelockOperation made =
                operation(bundle, TimelockOperation.builder(chain, timelock), vault.add());
            bundle.execute(made.scheduleCall(chain));
            made.save(file);
          });
    }
    TimelockOperation operation = TimelockOperation.load(file);
    Bytes id =
        Calldata.of(
            "hashOperationBatch(address[],uint256[],bytes[],bytes32,bytes32)",
            List.of(vault.address()),
            List.of(BigInteger.ZERO),
            List.of(vault.add().prepare().data()),
            Bytes.of(new byte[32]),
            Bytes.fromHex(operation.describe().replaceFirst("(?s).*Salt: `(\\w+).*", "$1")));
    assertThat(operation.id()).isEqualTo(Calldata.call(chain, timelock, id));
    assertThat(operation.readyAt(chain)).hasValue(chain.blockTime().plus(DELAY));
    assertThat(
            assertThrows(
                RevertException.class,
                () -> Bundle.inMemory().execute(operation.executeCall(chain))))
        .hasMessageThat()
        .contains("TimelockUnexpectedOperationState");

    local.advanceTime(DELAY);
    Bundle.inMemory().execute(operation.executeCall(local.chain(LocalChain.signer(2))));
    assertThat(operation.state(chain)).isEqualTo(TimelockOperation.State.EXECUTED);
    assertThat(List.of(count(), nonce())).containsExactly(1L, 3L).inOrder();
  }

  @Test
  void aRehearsalTriesTheRoleTheDelayAndTheInnerCalls() throws Exception {
    Address timelock = OpenZeppelin.timelock(chain, ALICE, ALICE);
    Function<TimelockOperation, String> failure =
        each ->
            assertThrows(RehearsalException.class, () -> each.rehearse(chain, Vault.CONTRACT))
                .getMessage();
    Supplier<TimelockOperation.Builder> byAlice =
        () -> TimelockOperation.builder(chain, timelock).proposedBy(ALICE);

    assertThat(
            failure.apply(operation(Bundle.inMemory(), byAlice.get().proposedBy(BOB), vault.add())))
        .contains("AccessControlUnauthorizedAccount");
    assertThat(
            failure.apply(
                operation(Bundle.inMemory(), byAlice.get().delay(Duration.ZERO), vault.add())))
        .contains("TimelockInsufficientDelay");
    TimelockOperation failing = operation(Bundle.inMemory(), byAlice.get(), vault.sweep());
    assertThat(failure.apply(failing)).contains("NotAllowed(caller=" + timelock);
    assertThrows(RehearsalException.class, () -> failing.safeBatch().orElseThrow().rehearse(chain));

    vault.transferOwnership(timelock).send();
    failing.rehearse(chain);
    assertThat(failing.state(chain)).isEqualTo(TimelockOperation.State.UNSCHEDULED);
  }

  @Test
  void aTestRuntimeTakesOneThroughItsSafeAndItsDelay() {
    Changeset<String> add =
        (environment, config) -> {
          EvmChain own = environment.chains(EvmChain.class).get(0);
          Bundle bundle = environment.bundle();
          Vault target = Vault.at(own, environment.deployIfAbsent(Vault.deploy(own, OWNER)));
          Address timelock =
              Address.of(environment.dataStore().addresses().type("Published").one());
          return ChangesetOutput.empty()
              .with(
                  operation(
                      bundle,
                      TimelockOperation.builder(own, timelock).proposedBy(ALICE),
                      target.add()));
        };
    try (TestRuntime runtime = TestRuntime.builder().start()) {
      EvmChain own = runtime.environment().chains(EvmChain.class).get(0);
      Task timelock =
          Task.of(
              "timelock",
              environment ->
                  ChangesetOutput.empty()
                      .with(
                          AddressRef.of(
                              own.selector(),
                              OpenZeppelin.timelock(own, ALICE, ALICE).toString(),
                              new TypeAndVersion("Published", "1.0.0"))));
      TestState state =
          runtime.exec(timelock, Task.changeset("add", add, ""), Task.signAndExecute());
      assertThat(Vault.at(own, state.dataStore().get(own, Vault.TYPE_AND_VERSION)).count().call())
          .isEqualTo(BigInteger.ONE);
    }
  }
}
