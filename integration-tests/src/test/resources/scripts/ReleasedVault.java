import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import java.math.BigInteger;
import java.util.function.Consumer;
import released.v1_0_0.operations.vault.Vault;

/** A program that uses only what release 0.1.0 has. */
public class ReleasedVault implements Consumer<EvmChain> {
  @Override
  public void accept(EvmChain chain) {
    Address deployer = LocalChain.signer(0).address();
    Address alice = LocalChain.signer(1).address();
    try (Bundle bundle = Bundle.inMemory()) {
      Vault ours = Vault.at(chain, bundle.execute(Vault.deploy(chain, deployer)).output());
      Receipt receipt =
          bundle.execute(ours.setLimit(alice, BigInteger.TEN)).output().receipt().orElseThrow();
      assertThat(receipt.events(Vault.LIMIT_SET_EVENT).get(0).who()).isEqualTo(alice);
      assertThat(ours.events(Vault.LIMIT_SET_EVENT).fromBlock(receipt.blockNumber()).list())
          .hasSize(1);
      assertThat(ours.limitOf(alice).call()).isEqualTo(BigInteger.TEN);
      assertThat(
              assertThrows(RevertException.class, ours.withdraw(BigInteger.ONE)::send)
                  .error(Vault.LIMIT_EXCEEDED_ERROR))
          .isPresent();

      Vault hers = Vault.at(chain, bundle.execute(Vault.deploy(chain, alice)).output());
      assertThat(bundle.execute(hers.setLimit(alice, BigInteger.TWO)).output().executed())
          .isFalse();
      assertThat(
              SafeBatch.of(bundle, chain, alice, "A limit", bundle.prepared())
                  .describe(Vault.CONTRACT))
          .contains("Vault.setLimit");
    }
  }
}
