package com.example;

import com.example.chain.v1_0_0.operations.root_multi_sig.RootMultiSig;
import com.example.chain.v1_0_0.operations.timelock.Timelock;
import com.example.chain.v1_0_0.operations.token_vault.TokenVault;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.util.List;

/** Sets a limit on every chain: at once where the deployer owns the vault, else by a proposal. */
public final class SetLimit implements Changeset<TokenVault.SetLimitArgs> {
  @Override
  public ChangesetOutput apply(Environment environment, TokenVault.SetLimitArgs config) {
    DataStore store = environment.dataStore();
    Bundle bundle = environment.bundle();
    McmsBuilder<TimelockProposal> proposal =
        TimelockProposal.schedule(store.environmentMetadata(Policy.class).orElseThrow().delay())
            .description("Set a withdrawal limit");
    for (EvmChain chain : environment.chains(EvmChain.class)) {
      TokenVault vault = TokenVault.at(chain, store.get(chain, TokenVault.TYPE_AND_VERSION));
      bundle.execute(vault.setLimit(config.who(), config.limit()));
      proposal.chain(
          chain,
          Address.of(store.get(chain, RootMultiSig.TYPE_AND_VERSION)),
          Address.of(store.get(chain, Timelock.TYPE_AND_VERSION)));
    }
    List<PreparedWrite> prepared = bundle.prepared();
    return prepared.isEmpty()
        ? ChangesetOutput.empty()
        : ChangesetOutput.empty().with(proposal.writes(prepared).build(bundle));
  }
}
