package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.EvmChain;

/** A proposal whose multisig counts its operations, and so shows how far it is. */
public abstract class Counted extends Tracked {
  protected abstract Standing standing(EvmChain chain, long fromBlock);
}
