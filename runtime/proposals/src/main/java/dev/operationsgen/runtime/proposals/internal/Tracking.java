package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.Proposal;

/** Follows proposals on their chains, and on forks of them. */
public final class Tracking {
  private Tracking() {}

  /** Asks the multisig and the timelock. No block before the given one can have executed it. */
  public static Standing standing(Counted proposal, EvmChain chain, long fromBlock) {
    return proposal.standing(chain, fromBlock);
  }

  /** Like a rehearsal, but makes only the calls that are left, and does not roll them back. */
  public static void enact(
      Proposal proposal, EvmChain fork, Standing standing, ContractType... contracts) {
    ((Tracked) proposal).enact(fork, standing, contracts);
  }
}
