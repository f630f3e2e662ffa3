package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.SafeContract;
import dev.operationsgen.runtime.proposals.internal.SafeHistory;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import dev.operationsgen.runtime.proposals.internal.Votes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Follows a Safe batch. */
record SafeTracking(SafeBatch batch) implements Tracking.Searched {
  static BuilderFile signedAsIn(BuilderFile own, Path file) {
    try {
      return own.at(file).filter(there -> there.identity().equals(own.identity())).orElse(own);
    } catch (InvalidFileException e) {
      return own;
    }
  }

  @Override
  public Object identity() {
    return batch.file.identity();
  }

  @Override
  public Proposal signedAsIn(Path file) {
    return new SafeBatch(signedAsIn(batch.file, file), null);
  }

  @Override
  public Address caller(ChainSelector chain) {
    return batch.safe();
  }

  /** Whoever gave it its nonce has looked at the blocks before, or has meant to repeat it. */
  @Override
  public long firstBlock(EvmChain chain) {
    return batch
        .file
        .signing()
        .map(signing -> signing.block() + 1)
        .orElseGet(() -> SafeHistory.firstBlockAfter(batch.file.createdAt(), chain));
  }

  @Override
  public SafeHistory.Wanted wanted(long fromBlock, List<String> hashes) {
    return new SafeHistory.Wanted(batch.file.calls(), fromBlock, hashes, batch.claim());
  }

  @Override
  public boolean namesItsSafe() {
    return batch.file.safe().isPresent();
  }

  @Override
  public boolean isReadyToSign() {
    return batch
        .file
        .signing()
        .filter(it -> it.multiSend() == null || MultiSend.isPublished(it.multiSend()))
        .isPresent();
  }

  @Override
  public Optional<Votes> votes(EvmChain chain) {
    SafeContract safe = new SafeContract(chain, batch.safe());
    return safe.hasCode()
        ? Optional.of(
            safe.votes(batch.nonce().isPresent() ? batch.signingHash() : null, batch.signers()))
        : Optional.empty();
  }

  @Override
  public void enact(EvmChain fork, Standing standing, KnownContracts known) {
    Rehearsal rehearsal = new Rehearsal(fork, known);
    rehearsal.findsMultisig(batch.safe());
    List<Transaction> calls = batch.file.calls();
    rehearsal.enact(
        batch.safe(),
        IntStream.range(0, calls.size())
            .filter(i -> !standing.done().contains(i))
            .mapToObj(calls::get)
            .toList(),
        Duration.ZERO);
  }

  @Override
  public String describe(KnownContracts known) {
    return new Description(known).of(batch);
  }
}
