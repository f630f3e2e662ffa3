package com.example;

import com.example.chain.v1_0_0.operations.root_multi_sig.RootMultiSig;
import com.example.chain.v1_0_0.operations.timelock.Timelock;
import com.example.chain.v1_0_0.operations.token.Token;
import com.example.chain.v1_0_0.operations.token_vault.TokenVault;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Deploys a token and its vault to each chain that it is given, sets them up, and hands them to a
 * timelock.
 */
public final class Launch implements Changeset<Launch.Config> {
  /** All signers must sign. */
  public record Config(
      List<Address> signers,
      Duration delay,
      String tokenName,
      BigInteger funds,
      TokenVault.SetLimitArgs allowance) {}

  private static final int GROUPS = 32;

  @Override
  public void verify(Environment environment, Config config) {
    if (config.signers().size() < 2) {
      throw new IllegalArgumentException("a multisig needs at least two signers");
    }
  }

  @Override
  public ChangesetOutput apply(Environment environment, Config config) {
    Bundle bundle = environment.bundle();
    for (EvmChain chain : environment.chains(EvmChain.class)) {
      Token token =
          Token.at(
              chain,
              environment.deployIfAbsent(Token.deploy(chain, config.tokenName(), BigInteger.ZERO)));
      TokenVault vault =
          TokenVault.at(
              chain, environment.deployIfAbsent(TokenVault.deploy(chain, token.address())));
      bundle.execute(token.mint(vault.address(), config.funds()));
      bundle.execute(vault.setLimit(config.allowance().who(), config.allowance().limit()));

      Address timelock = deployGovernance(environment, chain, config);
      bundle.execute(token.transferOwnership(timelock));
      bundle.execute(vault.transferOwnership(timelock));
    }
    return ChangesetOutput.empty();
  }

  private static Address deployGovernance(Environment environment, EvmChain chain, Config config) {
    RootMultiSig multisig =
        RootMultiSig.at(chain, environment.deployIfAbsent(RootMultiSig.deploy(chain)));
    int signers = config.signers().size();
    List<Integer> quorums =
        IntStream.range(0, GROUPS).mapToObj(group -> group == 0 ? signers : 0).toList();
    environment
        .bundle()
        .execute(
            multisig.setConfig(
                config.signers().stream().sorted().toList(),
                Collections.nCopies(signers, 0),
                quorums,
                Collections.nCopies(GROUPS, 0),
                false));

    List<Address> governors = List.of(multisig.address());
    List<Address> executors = List.of(chain.signerAddress().orElseThrow());
    BigInteger delay = BigInteger.valueOf(config.delay().toSeconds());
    return Address.of(
        environment.deployIfAbsent(
            Timelock.deploy(
                chain, delay, Address.ZERO, governors, executors, governors, List.of())));
  }
}
