package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import dev.operationsgen.runtime.proposals.internal.Votes;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Follows an MCMS proposal. */
record McmsTracking(McmsProposal proposal) implements Tracking.Renewable {
  @Override
  public Object identity() {
    return List.of(proposal.chains(), proposal.signingHash());
  }

  @Override
  public Proposal signedAsIn(Path file) {
    try {
      McmsProposal there = McmsProposal.of(McmsProposal.load(file).file, proposal.chainIds);
      return there.chains().equals(proposal.chains())
              && there.signingHash().equals(proposal.signingHash())
          ? there
          : proposal;
    } catch (InvalidFileException e) {
      return proposal;
    }
  }

  @Override
  public Address caller(ChainSelector chain) {
    return proposal instanceof TimelockProposal timelocked && !timelocked.queuedOn(chain).isEmpty()
        ? timelocked.timelock(chain)
        : proposal.multisig(chain);
  }

  @Override
  public long firstBlock(EvmChain chain) {
    return 0;
  }

  @Override
  public Standing standing(EvmChain chain, long fromBlock) {
    return proposal.standing(chain, fromBlock);
  }

  @Override
  public Optional<Votes> votes(EvmChain chain) {
    return Optional.of(new McmsVotes(proposal, chain).count());
  }

  @Override
  public void enact(EvmChain fork, Standing standing, KnownContracts known) {
    ChainSelector chain = fork.selector();
    Rehearsal rehearsal = new Rehearsal(fork, known);
    if (standing.stage() == Standing.Stage.WAITING && standing.done().isEmpty()) {
      rehearsal.findsMultisig(proposal.multisig(chain));
      proposal.rehearse(rehearsal, chain);
    }
    List<Integer> left =
        IntStream.range(0, proposal.batches().size())
            .filter(index -> proposal.batches().get(index).chainSelector().equals(chain))
            .skip(standing.done().size())
            .boxed()
            .toList();
    proposal.enact(rehearsal, chain, left::contains);
  }

  @Override
  public String describe(KnownContracts known) {
    return new Description(known).of(proposal);
  }

  @Override
  public List<McmsProposal> renewals(JournalState journal) {
    return Renewal.lineOf(proposal, journal).renewals();
  }

  @Override
  public Optional<McmsProposal> renew(
      Bundle bundle, Map<EvmChain, Long> firstBlocks, List<McmsProposal> queued) {
    return Renewal.renew(proposal, bundle, firstBlocks, queued);
  }

  @Override
  public boolean isTheRootOn(EvmChain chain) {
    return new McmsRecord(proposal, chain).isCurrentRoot();
  }

  @Override
  public void executeReadyBatches(Bundle bundle, EvmChain chain, Address executor) {
    if (proposal instanceof TimelockProposal timelocked
        && timelocked.action() == TimelockProposal.Action.SCHEDULE) {
      Address timelock = timelocked.timelock(chain.selector());
      BigInteger now = BigInteger.valueOf(Standing.now(chain).getEpochSecond());
      List<TimelockAbi.Queued> ready =
          timelocked.queuedOn(chain.selector()).stream()
              .takeWhile(
                  batch -> {
                    BigInteger time = McmsExecution.readyAt(chain, timelock, batch);
                    return time.signum() > 0 && time.compareTo(now) <= 0;
                  })
              .toList();
      new McmsExecution(proposal, bundle, chain).executeBatches(timelock, executor, ready);
    }
  }
}
