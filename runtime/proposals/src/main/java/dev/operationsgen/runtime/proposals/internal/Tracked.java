package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;

/** The side of a proposal that only {@link Tracking} reaches. */
public abstract class Tracked {
  protected abstract void enact(EvmChain fork, Standing standing, ContractType... contracts);
}
