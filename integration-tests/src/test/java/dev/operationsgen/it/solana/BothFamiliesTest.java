package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.LocalSolana;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestState;
import fixtures.v1_0_0.operations.showcase.Showcase;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class BothFamiliesTest {
  private static final PublicKey ALICE = LocalSolana.keypair(1).publicKey();
  private static final PublicKey VAULT = LocalSolana.keypair(2).publicKey();
  private static final long SOL = 1_000_000_000;

  @Test
  void oneChangesetWritesToBoth() {
    Changeset<String> launch =
        (environment, none) -> {
          EvmChain evm = environment.chains(EvmChain.class).get(0);
          SolanaChain solana = environment.chains(SolanaChain.class).get(0);
          AddressRef vault =
              environment.deployIfAbsent(Vault.deploy(evm, LocalChain.signer(0).address()));
          AddressRef program =
              environment.deployIfAbsent(
                  Showcase.deploy(solana, LocalSolana.keypair(7), EchoProgram.binary(0)));
          environment
              .bundle()
              .execute(Showcase.at(solana, program).say(BigInteger.ONE, vault.address()));
          environment.bundle().execute(solana.transfer(VAULT, 2 * SOL));
          environment.bundle().execute(solana.transfer(ALICE, SOL).withAccount("from", VAULT));
          return ChangesetOutput.empty()
              .with(none.isEmpty() ? AddressBook.empty().with(program) : AddressBook.empty());
        };
    try (TestRuntime runtime =
        TestRuntime.builder().chains(1).solana(LocalSolana.builder()).start()) {
      SolanaChain solana = runtime.solana().get(0).chain();
      TestState state = runtime.exec(Task.changeset("launch", launch, ""));

      assertThat(state.dataStore().addresses().list().stream().map(AddressRef::type).toList())
          .containsExactly("Vault", "Showcase");
      assertThat(state.addressBook().addresses().on(solana.selector()).one().address())
          .isEqualTo(LocalSolana.keypair(7).publicKey().toString());
      assertThat(state.output("launch").messages().get(0).signer()).isEqualTo(VAULT);
      assertThat(solana.balanceOf(ALICE)).isEqualTo(0);

      runtime.exec(Task.signAndExecute(), Task.signAndExecute());
      assertThat(solana.balanceOf(ALICE)).isEqualTo(SOL);

      assertThrows(
          IllegalStateException.class,
          () ->
              runtime.exec(
                  Task.of(
                      "undone",
                      environment -> {
                        environment.apply("again", launch, "x");
                        throw new IllegalStateException();
                      })));
      assertThat(solana.balanceOf(VAULT)).isEqualTo(SOL);
      assertThat(Showcase.at(solana, LocalSolana.keypair(7).publicKey()).give(5).simulate())
          .isEqualTo(5);
    }
  }

  @Test
  void twoProgramsCannotShareAKey() {
    try (TestRuntime runtime = TestRuntime.builder().solana(LocalSolana.builder()).start()) {
      Task task =
          Task.of(
              "twice",
              environment -> {
                SolanaChain solana = environment.chains(SolanaChain.class).get(0);
                environment.deployIfAbsent(
                    Showcase.deploy(solana, LocalSolana.keypair(7), EchoProgram.binary(0)));
                environment.deployIfAbsent(
                    Showcase.deploy(solana, LocalSolana.keypair(8), EchoProgram.binary(0)));
                return ChangesetOutput.empty();
              });
      assertThat(assertThrows(IllegalArgumentException.class, () -> runtime.exec(task)))
          .hasMessageThat()
          .contains("already has a Showcase 1.0.0");
    }
  }
}
