package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.example.chain.v1_0_0.operations.timelock.Timelock;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestRuntimeExtension;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DeploymentTest {
  @RegisterExtension
  static final TestRuntimeExtension CHAINS =
      new TestRuntimeExtension(TestRuntime.builder().chains(2));

  @Test
  void aNewLimitTakesEffectOnlyThroughTheMultisig(TestRuntime runtime) {
    Task pipeline = Task.pipeline(Path.of("pipeline.yaml"), "local");
    assertEquals(4, runtime.exec(pipeline).outputs().size());
    assertLimitIs(100, runtime.environment());

    runtime.exec(Task.signAndExecute(LocalChain.signer(7), LocalChain.signer(8)));
    assertEquals(6, runtime.exec(pipeline).outputs().size());
    assertLimitIs(5000, runtime.environment());
  }

  private static void assertLimitIs(long limit, Environment environment) {
    Map<ChainSelector, VaultView.State> vaults = new VaultView().render(environment);
    for (EvmChain chain : environment.chains(EvmChain.class)) {
      Address timelock = Address.of(environment.dataStore().get(chain, Timelock.TYPE_AND_VERSION));
      assertEquals(
          new VaultView.State(timelock, BigInteger.TEN.pow(24), BigInteger.valueOf(limit)),
          vaults.get(chain.selector()));
    }
  }
}
