package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an environment needs of a proposal, and its users do not. */
public interface Tracking {
  static Tracking of(Proposal proposal) {
    return ((Tracked) proposal).tracking();
  }

  /** Returns what tells it from other proposals, and stays the same while it is signed. */
  Object identity();

  /** Returns it with the signatures that a file holds for it, if that can be read. */
  Proposal signedAsIn(Path file);

  /** Returns the account from which its calls come. */
  Address caller(ChainSelector chain);

  /** Returns the first block that can have executed it, as far as its file shows. */
  long firstBlock(EvmChain chain);

  /** Returns nothing where it needs no signatures, or the multisig does not say. */
  Optional<Votes> votes(EvmChain chain);

  /** Like a rehearsal, but makes only the calls that are left, and does not roll them back. */
  void enact(EvmChain fork, Standing standing, KnownContracts known);

  String describe(KnownContracts known);

  /** A proposal whose contracts show how far it is. */
  interface Counted extends Tracking {
    /** No block before the given one can have executed it. */
    Standing standing(EvmChain chain, long fromBlock);
  }

  /** A Safe batch, whose calls have to be found among the Safe's. */
  interface Searched extends Tracking {
    SafeHistory.Wanted wanted(long fromBlock, List<String> hashes);

    boolean namesItsSafe();

    /** Returns whether it can be signed without asking its chain anything. */
    boolean isReadyToSign();
  }

  /** An MCMS proposal. */
  interface Renewable extends Counted {
    /** Returns those that a journal has made in its place, or of the one in whose place it is. */
    List<McmsProposal> renewals(JournalState journal);

    /**
     * Renews it on those of the chains where it can no longer run.
     *
     * @param queued the proposals behind which the new one goes
     * @return nothing if there is no such chain
     */
    Optional<McmsProposal> renew(
        Bundle bundle, Map<EvmChain, Long> firstBlocks, List<McmsProposal> queued);

    boolean isTheRootOn(EvmChain chain);

    /**
     * Has a timelock run the leading batches that are scheduled and ready, whatever the rest is.
     */
    void executeReadyBatches(Bundle bundle, EvmChain chain, Address executor);
  }

  /** An operation of OpenZeppelin's timelock. */
  interface Delayed extends Counted {
    /** Has the chain's signer take it to a state, unless the chain shows it there. */
    void bringTo(TimelockOperation.State goal, Bundle bundle, EvmChain chain);

    /** Returns it with a Safe batch that has got a nonce or a signature. */
    TimelockOperation with(SafeBatch batch);
  }
}
