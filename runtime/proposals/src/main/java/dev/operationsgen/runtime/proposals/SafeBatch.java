package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.SafeHistory;
import dev.operationsgen.runtime.proposals.internal.SafeTransaction;
import dev.operationsgen.runtime.proposals.internal.TimelockController;
import dev.operationsgen.runtime.proposals.internal.Tracked;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Calls for one Safe, as the file that Safe's Transaction Builder imports. Once it has a nonce it
 * can also be signed and executed here, and the file keeps the signatures. Immutable.
 */
public final class SafeBatch extends Tracked implements Proposal {
  final BuilderFile file;
  private final Batch batch;
  private final @Nullable SafeSigning signing;

  /**
   * The MultiSendCallOnly that was asked for. Once there is a nonce, a chain has shown its code.
   */
  private final @Nullable Address multiSend;

  SafeBatch(BuilderFile file, @Nullable Address multiSend) {
    this.file = file;
    this.batch = file.batchOf(file.calls());
    this.signing = file.signing().orElse(null);
    this.multiSend = multiSend;
  }

  /**
   * Makes a batch from {@link Bundle#prepared()} and records it, so that a rerun gives the same
   * file.
   *
   * @param description also the batch's name in the app
   * @throws IllegalArgumentException if there is no write, or one for another chain
   * @throws JournalException if the recorded batch has other calls
   */
  public static SafeBatch of(
      Bundle bundle, EvmChain chain, Address safe, String description, List<PreparedWrite> writes) {
    return of(bundle, chain, safe, description, writes, ExecuteOptions.defaults());
  }

  /** Like the other {@code of}. An idempotency key gives a new batch. */
  public static SafeBatch of(
      Bundle bundle,
      EvmChain chain,
      Address safe,
      String description,
      List<PreparedWrite> writes,
      ExecuteOptions options) {
    List<Transaction> calls = callsOf(writes, chain);
    return (SafeBatch)
        Recording.once(
            bundle,
            options,
            "safe",
            description,
            List.of(chain.selector(), safe, calls),
            () -> new SafeBatch(BuilderFile.of(chain, safe, description, calls), null));
  }

  static List<Transaction> callsOf(List<PreparedWrite> writes, EvmChain chain) {
    if (writes.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no write for a batch; make one only if bundle.prepared() has any");
    }
    for (PreparedWrite write : writes) {
      if (!write.chainSelector().equals(chain.selector())) {
        throw new IllegalArgumentException(
            write.operationId()
                + " is for chain "
                + write.chainSelector()
                + ", but this Safe is on "
                + chain);
      }
    }
    return writes.stream().map(write -> ProposedCall.of(write).transaction()).toList();
  }

  /**
   * Reads a file that {@link #save} or the Transaction Builder has written.
   *
   * @throws InvalidFileException if it is malformed
   */
  public static SafeBatch load(Path file) {
    return load(file, ChainSelectors.builtIn());
  }

  /** Like {@link #load(Path)}, with the table that gives the selector of the file's chain id. */
  public static SafeBatch load(Path file, ChainSelectors selectors) {
    return new SafeBatch(BuilderFile.load(file, selectors), null);
  }

  /**
   * Returns the Safe that makes the calls.
   *
   * @throws IllegalStateException if the file names none, and so needs {@link #withSafe}
   */
  public Address safe() {
    return file.safe()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "the batch names no Safe; give it one with withSafe(address)"));
  }

  /** Returns a copy for a Safe, where the file names none. */
  public SafeBatch withSafe(Address safe) {
    if (file.safe().filter(own -> !own.equals(safe)).isPresent()) {
      throw new IllegalArgumentException("the batch is for Safe " + safe() + ", not for " + safe);
    }
    return file.safe().isPresent() ? this : new SafeBatch(file.withSafe(safe), multiSend);
  }

  /**
   * Returns a copy that goes through the MultiSendCallOnly at this address, for a chain that has
   * none where Safe has published them. It comes before {@link #withNonce}.
   */
  public SafeBatch withMultiSend(Address address) {
    if (signing != null) {
      throw new IllegalStateException(
          "the batch has its nonce, and with that its MultiSendCallOnly");
    }
    return new SafeBatch(file, requireNonNull(address, "address"));
  }

  /**
   * Returns a copy with the Safe's next nonce, which fixes the hash that the owners sign. One that
   * has a nonce keeps it, unless another transaction has used it; then it loses its signatures.
   *
   * @throws OperationException if the Safe has made any of its calls since it was written
   */
  public SafeBatch withNonce(EvmChain chain) {
    return withNonce(chain, new SafeExecution(this, chain).nextNonce());
  }

  /**
   * Returns a copy with a given nonce, such as one behind other waiting transactions. <b>It does
   * not look whether the Safe has made these calls before.</b>
   *
   * @throws OperationException if the nonce is used, or signatures for another one are still valid
   */
  public SafeBatch withNonce(EvmChain chain, long nonce) {
    SafeSigning chosen = new SafeExecution(this, chain).choose(nonce, multiSend);
    return new SafeBatch(file.withOwn(BuilderFile.SIGNING, chosen.toJson()), chosen.multiSend());
  }

  /** Returns its nonce, once it has one. */
  public OptionalLong nonce() {
    return signing == null ? OptionalLong.empty() : OptionalLong.of(signing.nonce());
  }

  /** Returns the EIP-712 domain hash, which a hardware wallet shows. */
  public Bytes domainHash() {
    return SafeTransaction.domain(file.chainId(), safe());
  }

  /** Returns the EIP-712 message hash, which a hardware wallet shows. It needs a nonce. */
  public Bytes messageHash() {
    return transaction().messageHash(signing().nonce());
  }

  /** Returns the hash that is signed, which Safe calls {@code safeTxHash}. It needs a nonce. */
  public Bytes signingHash() {
    return transaction().hash(domainHash(), signing().nonce());
  }

  /** Returns who has signed, in ascending order. An edit after signing makes these strangers. */
  public List<Address> signers() {
    return signing == null ? List.of() : List.copyOf(signing.bySigner(signingHash()).keySet());
  }

  /**
   * Returns a copy with this signer's signature. Signing twice adds nothing.
   *
   * @throws IllegalStateException if it has no nonce, or if it goes through an address that Safe
   *     has not published and {@link #withNonce} has not checked
   */
  public SafeBatch sign(Signer signer) {
    Address through = signing().multiSend();
    if (through != null && !through.equals(multiSend) && !MultiSend.isPublished(through)) {
      throw new IllegalStateException(
          "the batch has the Safe run the code at "
              + through
              + " as its own, and Safe has not published that address. Have the chain show its code first, with withNonce(chain).");
    }
    return withSignature(signer.address(), signer.sign(signingHash()));
  }

  /**
   * Returns a copy with a signature of {@link #signingHash()} that was made elsewhere.
   *
   * @throws IllegalArgumentException if it is not that signer's signature of this batch
   */
  public SafeBatch withSignature(Address signer, Signature signature) {
    Signature checked = Signature.of(signature.r(), signature.s(), signingHash(), signer);
    return signers().contains(signer)
        ? this
        : new SafeBatch(
            file.withOwn(BuilderFile.SIGNING, signing().with(List.of(checked)).toJson()),
            multiSend);
  }

  /**
   * Has the Safe make all of the calls or none, unless it has executed this transaction. Anyone
   * may. Owners who have called {@code approveHash} count, and signatures of others are left out.
   *
   * @throws OperationException if signatures are missing, it is not its turn, or a call fails
   */
  public void execute(Bundle bundle, EvmChain chain) {
    new SafeExecution(this, chain).execute(bundle);
  }

  SafeSigning signing() {
    if (signing == null) {
      throw new IllegalStateException(
          "the batch has no nonce yet; give it one with withNonce(chain)");
    }
    return signing;
  }

  SafeTransaction transaction() {
    return signing().transactionOf(file.calls());
  }

  SafeHistory.@Nullable Claim claim() {
    return signing == null
        ? null
        : new SafeHistory.Claim(
            signing.nonce(), signingHash(), signing.block(), signing.nonceThen());
  }

  @Override
  public List<Batch> batches() {
    return List.of(batch);
  }

  @Override
  public String description() {
    return file.description();
  }

  @Override
  public String toJson() {
    return GoJson.write(file.json());
  }

  /**
   * {@inheritDoc} The nonce and the signatures that the file holds for this batch are kept. A file
   * with signatures for another batch is refused.
   */
  @Override
  public void save(Path path) {
    file.save(path);
  }

  @Override
  public String describe(ContractType... contracts) {
    return new Description(KnownContracts.of(contracts)).of(this);
  }

  /** {@inheritDoc} What it schedules in an OpenZeppelin timelock is then made as that timelock. */
  @Override
  public void rehearse(EvmChain anvil, ContractType... contracts) {
    file.requireChain(anvil);
    Rehearsal rehearsal = new Rehearsal(anvil, KnownContracts.of(contracts));
    rehearsal.findsMultisig(safe());
    rehearsal.rollingBack(
        () -> {
          rehearsal.enact(safe(), file.calls(), Duration.ZERO);
          for (Transaction call : file.calls()) {
            TimelockController.Scheduled.in(call.data())
                .ifPresent(
                    scheduled -> rehearsal.enact(call.to(), scheduled.calls(), scheduled.delay()));
          }
        });
  }

  @Override
  protected Tracking tracking() {
    return new SafeTracking(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SafeBatch that && toJson().equals(that.toJson());
  }

  @Override
  public int hashCode() {
    return batch.hashCode();
  }

  @Override
  public String toString() {
    return "SafeBatch for "
        + file.safe().map(Address::toString).orElse("any Safe")
        + " on chain "
        + batch.chainSelector();
  }
}
