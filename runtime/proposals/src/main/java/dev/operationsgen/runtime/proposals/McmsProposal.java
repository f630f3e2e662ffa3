package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.WriteLock;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracked;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Calls that ManyChainMultiSig contracts make, on any number of chains, under one set of
 * signatures. Its file is that of Chainlink's MCMS library. Immutable.
 */
public sealed class McmsProposal extends Tracked implements Proposal permits TimelockProposal {
  final McmsFile file;
  final Map<ChainSelector, Long> chainIds;
  private @Nullable Commitment commitment;

  McmsProposal(McmsFile file, Map<ChainSelector, Long> chainIds) {
    this.file = file;
    this.chainIds = Map.copyOf(chainIds);
  }

  static McmsProposal of(McmsFile file, Map<ChainSelector, Long> chainIds) {
    return file.timelock() == null
        ? new McmsProposal(file, chainIds)
        : new TimelockProposal(file, chainIds);
  }

  /** Starts a proposal whose calls the multisigs make themselves, one by one. */
  public static McmsBuilder<McmsProposal> builder() {
    return new McmsBuilder<>(McmsProposal.class, null, Duration.ZERO);
  }

  /**
   * Reads a file of either kind, expired or not.
   *
   * @throws InvalidFileException if it is malformed, or lacks an address
   */
  public static McmsProposal load(Path file) {
    return of(McmsFile.parse(Document.readJson(file).root()), Map.of());
  }

  /** Like {@link #load}, from text. */
  public static McmsProposal parse(String json) {
    return of(McmsFile.parse(Document.parseJson("the proposal", json).root()), Map.of());
  }

  /**
   * Returns a copy that hashes a chain under this chain id, which the file does not hold. A loaded
   * proposal needs that for a chain that is not in {@link ChainSelectors#builtIn()}.
   */
  public McmsProposal withChainId(ChainSelector chain, long chainId) {
    Map<ChainSelector, Long> more = new HashMap<>(chainIds);
    more.put(chain, chainId);
    return of(file, more);
  }

  /** Returns the chains on which the root is set, in order. */
  public final List<ChainSelector> chains() {
    return List.copyOf(file.multisigs().keySet());
  }

  /** Returns a chain's multisig. */
  public final Address multisig(ChainSelector chain) {
    return commitment().metadataOf(chain).multiSig();
  }

  /** Returns the time after which the multisigs refuse the proposal. */
  public final Instant validUntil() {
    return Instant.ofEpochSecond(file.validUntil());
  }

  @Override
  public final List<Batch> batches() {
    return file.batches();
  }

  @Override
  public final String description() {
    return file.description();
  }

  /** Returns the Merkle root. */
  public final Bytes root() {
    return commitment().root.root();
  }

  /** Returns the proof of a chain's metadata, as {@code setRoot} takes it. */
  public final List<Bytes> metadataProof(ChainSelector chain) {
    return commitment().tree.proof(commitment().metadataOf(chain).leaf());
  }

  /** Returns the proof of the operation at an index of the file, as {@code execute} takes it. */
  public final List<Bytes> operationProof(int index) {
    return commitment().tree.proof(commitment().operations.get(index).leaf());
  }

  /** Returns the 32 bytes to give to a wallet's {@code personal_sign}. */
  public final Bytes signingMessage() {
    return commitment().signingMessage();
  }

  /** Returns the hash that is signed: that of the message behind Ethereum's prefix. */
  public final Bytes signingHash() {
    return commitment().signingHash();
  }

  /** Returns who has signed, in ascending order. An edit after signing makes these strangers. */
  public final List<Address> signers() {
    return List.copyOf(commitment().bySigner(file.signatures()).keySet());
  }

  /**
   * Returns a copy with this signer's signature. Signing twice adds nothing.
   *
   * @throws IllegalStateException if the proposal has expired
   */
  public McmsProposal sign(Signer signer) {
    if (validUntil().isBefore(Instant.now())) {
      throw new IllegalStateException("the proposal expired at " + validUntil());
    }
    return withSignature(signer.address(), signer.sign(signingHash()));
  }

  /**
   * Returns a copy with a signature that was made elsewhere, unless its signer has signed.
   *
   * @throws IllegalArgumentException if it is not that signer's signature of this proposal
   */
  public McmsProposal withSignature(Address signer, Signature signature) {
    return with(Signature.of(signature.r(), signature.s(), signingHash(), signer));
  }

  private McmsProposal with(Signature signature) {
    List<Signature> all = Stream.concat(file.signatures().stream(), Stream.of(signature)).toList();
    return commitment().bySigner(all).size() == signers().size()
        ? this
        : of(McmsFile.parse(McmsJson.signed(file.json(), all)), chainIds);
  }

  /** Sets the root on one chain, unless that has happened. Anyone may. */
  public final void setRoot(Bundle bundle, EvmChain chain) {
    new McmsExecution(this, bundle, chain).setRoot();
  }

  /**
   * Sets the root on one chain and runs its operations, going on from what the chain shows. Anyone
   * may. For a timelock proposal this schedules, cancels or bypasses its batches.
   *
   * @throws OperationException caused by a {@link RevertException}, if the multisig refuses or a
   *     call fails
   * @throws UnrecoverableException if another proposal has taken its place
   */
  public final void execute(Bundle bundle, EvmChain chain) {
    new McmsExecution(this, bundle, chain).execute();
  }

  /**
   * Returns an unsigned proposal for what this one can no longer do on these chains, because it has
   * expired or lost its operation numbers. What has run, or has been scheduled, is left out.
   *
   * <p>The bundle's journal records it. With the same journal, a later call returns that renewal
   * for as long as it can run, and then renews it in turn.
   *
   * @return the newest renewal that has one of these chains, or this if none was ever needed
   * @throws OperationException if a chain does not show which of its calls have run
   */
  public McmsProposal renew(Bundle bundle, EvmChain... chains) {
    Map<EvmChain, Long> firstBlocks = new LinkedHashMap<>();
    Stream.of(chains).forEach(chain -> firstBlocks.put(chain, 0L));
    return Renewal.renew(this, bundle, firstBlocks, List.of())
        .or(
            () ->
                Run.of(bundle).read(journal -> Renewal.lineOf(this, journal)).renewals().stream()
                    .filter(
                        renewal ->
                            Stream.of(chains)
                                .anyMatch(chain -> renewal.chains().contains(chain.selector())))
                    .reduce((earlier, later) -> later))
        .orElse(this);
  }

  @Override
  public final String toJson() {
    return GoJson.write(file.json());
  }

  /**
   * {@inheritDoc} Signatures that the file holds for this proposal are kept. A file that may hold
   * signatures for another one is refused.
   */
  @Override
  public final void save(Path path) {
    if (file.signatures().isEmpty() && Files.notExists(path)) {
      DurableFiles.save(path, toJson());
      return;
    }
    WriteLock.holding(
        WriteLock.fileFor(path),
        () -> {
          DurableFiles.save(path, withSignaturesAt(path).toJson());
          return path;
        });
  }

  private McmsProposal withSignaturesAt(Path path) {
    if (path.toFile().length() == 0) {
      return this;
    }
    McmsProposal there;
    try {
      there = of(load(path).file, chainIds);
    } catch (InvalidFileException e) {
      throw new InvalidFileException(
          e.getMessage() + ". It may hold signatures, so it was not overwritten.");
    }
    if (there.file.signatures().isEmpty() || there.equals(this)) {
      return this;
    }
    if (!there.chains().equals(chains()) || !there.signingHash().equals(signingHash())) {
      throw new InvalidFileException(
          path + ": it holds another proposal, with signatures; move it away first");
    }
    McmsProposal merged = this;
    for (Signature signature : there.file.signatures()) {
      merged = merged.with(signature);
    }
    return merged;
  }

  @Override
  public final String describe(ContractType... contracts) {
    return new Description(KnownContracts.of(contracts)).of(this);
  }

  @Override
  public final void rehearse(EvmChain anvil, ContractType... contracts) {
    MultisigAbi.Metadata metadata = commitment().metadataOf(anvil);
    Rehearsal rehearsal = new Rehearsal(anvil, KnownContracts.of(contracts));
    if (rehearseScheduled(rehearsal, anvil)) {
      return;
    }
    if (validUntil().isBefore(anvil.blockTime())) {
      throw new UnrecoverableException("the proposal expired at " + validUntil());
    }
    if (rehearsal.findsMultisig(metadata.multiSig())) {
      McmsExecution.requireUnusedOpCount(
          metadata, MultisigAbi.opCount(MultisigAbi.CONTRACT.at(anvil, metadata.multiSig())));
    }
    rehearse(rehearsal, anvil.selector());
  }

  @Override
  protected final Tracking tracking() {
    return new McmsTracking(this);
  }

  Standing standing(EvmChain chain, long fromBlock) {
    return new McmsRecord(this, chain).standing(fromBlock);
  }

  void enact(Rehearsal rehearsal, ChainSelector chain, IntPredicate isLeft) {
    rehearsal.enact(multisig(chain), batches(), Duration.ZERO, isLeft);
  }

  /** Returns whether the multisig has done its part, after rehearsing what is left. */
  boolean rehearseScheduled(Rehearsal rehearsal, EvmChain chain) {
    return false;
  }

  void rehearse(Rehearsal rehearsal, ChainSelector chain) {
    rehearsal.run(multisig(chain), operations(), Duration.ZERO);
  }

  /** Returns what the multisigs themselves call, one call per batch. */
  List<Batch> operations() {
    return batches();
  }

  final synchronized Commitment commitment() {
    if (commitment == null) {
      commitment = new Commitment(file, operations(), this::chainId);
    }
    return commitment;
  }

  private long chainId(ChainSelector chain) {
    return Optional.ofNullable(chainIds.get(chain))
        .or(() -> ChainSelectors.builtIn().chainIdOf(chain))
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "chain "
                        + chain
                        + " has no known chain id; give it with withChainId(selector, chainId)"));
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof McmsProposal that && file.json().equals(that.file.json());
  }

  @Override
  public final int hashCode() {
    return file.json().hashCode();
  }

  @Override
  public final String toString() {
    return getClass().getSimpleName() + " on chain " + chains() + ", valid until " + validUntil();
  }
}
