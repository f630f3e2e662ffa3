package com.example;

import com.example.chain.v1_0_0.operations.token.Token;
import com.example.chain.v1_0_0.operations.token_vault.TokenVault;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.View;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;

/** Each chain's vault, and Alice's limit in it. */
public final class VaultView implements View {
  private static final Address ALICE = Address.of("0x70997970C51812dc3A010C7d01b50e0d17dc79C8");

  /** What is shown of a vault. */
  public record State(Address owner, BigInteger funds, BigInteger limit) {}

  @Override
  public Map<ChainSelector, State> render(Environment environment) {
    Map<ChainSelector, State> vaults = new TreeMap<>();
    for (EvmChain chain : environment.chains(EvmChain.class)) {
      TokenVault vault =
          TokenVault.at(chain, environment.dataStore().get(chain, TokenVault.TYPE_AND_VERSION));
      BigInteger funds = Token.at(chain, vault.token().call()).balanceOf(vault.address()).call();
      vaults.put(
          chain.selector(), new State(vault.owner().call(), funds, vault.limitOf(ALICE).call()));
    }
    return vaults;
  }
}
