package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.evm.WriteOutput;
import fixtures.v1_0_0.operations.vault.Vault;
import java.util.function.Consumer;

/** Runs scripts again, and counts what they send. */
abstract class Reruns extends BehindProxy {
  final Sequence<Vault, Long, Void> deposit =
      Sequence.of(
          "deposit",
          "1.0.0",
          "",
          Void.class,
          (bundle, target, wei) -> {
            bundle.execute(target.deposit().withValue(big(wei)));
            return null;
          });

  final Sequence<Vault, String, WriteOutput> withdrawTen =
      Sequence.of(
          "withdraw-ten",
          "1.0.0",
          "",
          WriteOutput.class,
          (bundle, target, none) -> bundle.execute(target.withdraw(TEN)).output());

  final void assertSendsOnlyOnce(int transactions, Consumer<Bundle> script) {
    long expected = nonce() + transactions;
    for (int i = 0; i < 3; i++) {
      run(script);
      assertThat(nonce()).isEqualTo(expected);
    }
  }

  final void assertDiverges(Consumer<Bundle> script) {
    long before = nonce();
    assertThrows(DivergenceException.class, () -> run(script));
    assertThat(nonce()).isEqualTo(before);
  }
}
