package com.example;

import com.example.chain.v1_0_0.operations.vault.Vault;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.testing.LocalChain;
import java.math.BigInteger;
import java.util.function.Consumer;

/** Deploys a vault to a local chain, and operates it directly and through a bundle. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    try (LocalChain local = LocalChain.start()) {
      run(local.chain(), System.out::println);
    }
  }

  static void run(EvmChain chain, Consumer<String> say) {
    Address me = chain.signerAddress().orElseThrow();
    Vault vault = Vault.deploy(chain, me).send();
    Receipt receipt = vault.setLimit(me, BigInteger.TEN).send();
    say.accept("Limit set to " + receipt.events(Vault.LIMIT_SET_EVENT).get(0).limit());

    try {
      vault.withdraw(BigInteger.valueOf(12)).send();
    } catch (RevertException e) {
      say.accept(e.getMessage());
    }

    // Once the vault has another owner, the same call comes out prepared for that owner.
    try (Bundle bundle = Bundle.inMemory()) {
      bundle.execute(vault.transferOwnership(LocalChain.signer(1).address()));
      bundle.execute(vault.setLimit(me, BigInteger.ONE));
      bundle.prepared().forEach(write -> say.accept("Prepared " + write.operationId()));
    }
  }
}
