package dev.operationsgen.runtime.deployment.internal.proposal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ServiceEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.SafeService;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.SafeContract;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Readies a file for a Safe's owners: chooses its nonce, and hands it to Safe's service. */
public final class SafeSigner {
  private final ProposalFile file;
  private final Site site;
  private final SafeBatch batch;
  private final ChainEntry entry;

  public SafeSigner(ProposalFile file) {
    this.file = file;
    this.site = file.site();
    this.batch = batchOf(file.proposal(), file.file());
    this.entry = file.chains().get(0);
  }

  public static SafeBatch batchOf(Proposal proposal, Path file) {
    return FiledProposal.safeBatchOf(proposal)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    file
                        + (proposal instanceof TimelockOperation
                            ? " is scheduled by an account, and needs no signatures; see 'operations proposal execute'"
                            : " is an MCMS proposal, and not for a Safe")));
  }

  /** Returns a proposal with its Safe batch as that is now. */
  public static Proposal with(Proposal proposal, SafeBatch batch) {
    return Tracking.of(proposal) instanceof Tracking.Delayed delayed ? delayed.with(batch) : batch;
  }

  /**
   * Returns it with the nonce that is asked for, or else its own, or else the next that is free.
   */
  public SafeBatch numbered(OptionalLong asked) {
    FiledProposal filed = file.standings().get(0);
    boolean isMeantAgain =
        asked.isPresent() && filed.id().isEmpty() && file.proposal() instanceof SafeBatch;
    if (!isMeantAgain) {
      requireUntouched(filed);
    }
    if (asked.isEmpty() && filed.isAt(Standing.Stage.SUPERSEDED)) {
      throw file.isAt(filed);
    }
    OptionalLong filedNonce = nonceOfTheFiledOne();
    long nonce =
        asked.orElseGet(() -> batch.nonce().orElseGet(() -> filedNonce.orElseGet(this::nextNonce)));
    if (filedNonce.orElse(nonce) != nonce) {
      throw new OperationException(
          "the environment's file of this batch has nonce "
              + filedNonce.getAsLong()
              + ", which the Safe has yet to use, so under a second one it could be executed twice");
    }
    return withNonce(nonce);
  }

  /** The file at hand may be a copy from before the first signature. */
  private OptionalLong nonceOfTheFiledOne() {
    long next = new SafeContract(site.reader(entry), batch.safe()).nonce();
    return file.filed().stream()
        .filter(file::isThis)
        .flatMap(own -> FiledProposal.safeBatchOf(own.proposal()).stream())
        .flatMapToLong(own -> own.nonce().stream())
        .filter(nonce -> nonce >= next)
        .findFirst();
  }

  /** Returns it under a new nonce, since another transaction has used its own. */
  SafeBatch renewed() {
    FiledProposal filed = file.standings().get(0);
    requireUntouched(filed);
    if (!filed.isAt(Standing.Stage.SUPERSEDED)) {
      throw new OperationException(file.file() + " can still be executed, so it needs no renewal");
    }
    return withNonce(nonceOfTheFiledOne().orElseGet(this::nextNonce));
  }

  private void requireUntouched(FiledProposal filed) {
    if (!filed.isAt(Standing.Stage.WAITING) && !filed.isAt(Standing.Stage.SUPERSEDED)) {
      throw filed.id().isEmpty() && file.proposal() instanceof SafeBatch
          ? new OperationException(
              "the Safe has made the calls of "
                  + file.file()
                  + ", in "
                  + String.join(", ", filed.hashes())
                  + ". To have it make them once more, sign a copy without signatures, and give --nonce.")
          : file.isAt(filed);
    } else if (!requireNonNull(filed.standing()).done().isEmpty() && !filed.hasItsNonce()) {
      throw partlyDone(file);
    }
  }

  static OperationException partlyDone(ProposalFile file) {
    return new OperationException(
        "the Safe has made calls that equal those of "
            + file.file()
            + ", and it would repeat those; see 'operations proposal status'");
  }

  private SafeBatch withNonce(long nonce) {
    EvmChain chain = site.reader(entry);
    boolean isOpen = batch.nonce().isEmpty() && batch.batches().get(0).calls().size() > 1;
    return (isOpen ? multiSend(chain).map(batch::withMultiSend).orElse(batch) : batch)
        .withNonce(chain, nonce);
  }

  /** Returns nothing where one at an address of Safe's is to be used. */
  private Optional<Address> multiSend(EvmChain chain) {
    ChainValues values = site.values(entry);
    return values
        .multisig(ChainEntry.MULTI_SEND)
        .or(
            () ->
                values.store().addresses().on(entry.selector()).type(MultiSend.TYPE).list().stream()
                    .findFirst()
                    .filter(ref -> MultiSend.find(chain, "").isEmpty())
                    .map(Address::of));
  }

  /** The nonce of a step that was taken out is free, since using it ends that step's signatures. */
  private long nextNonce() {
    EvmChain chain = site.reader(entry);
    Set<Long> taken =
        file.filed().stream()
            .filter(
                other ->
                    !other.isWithdrawn()
                        && !file.isThis(other)
                        && other.chain().equals(entry.selector()))
            .flatMap(this::withItsFollowers)
            .filter(other -> other.safe().equals(batch.safe()))
            .flatMapToLong(other -> other.nonce().stream())
            .boxed()
            .collect(Collectors.toSet());
    long first =
        service()
            .map(it -> it.nextNonce(chain, batch.safe()))
            .orElseGet(() -> new SafeContract(chain, batch.safe()).nonce());
    return LongStream.iterate(first, nonce -> nonce + 1)
        .filter(nonce -> !taken.contains(nonce))
        .findFirst()
        .orElseThrow();
  }

  /** A Safe may need further batches, to have its timelock execute or cancel. */
  private Stream<SafeBatch> withItsFollowers(FiledProposal filed) {
    return Stream.concat(
            Stream.of(filed.proposal()),
            Stream.of(ChangesetFiles.EXECUTE, ChangesetFiles.CANCEL)
                .map(verb -> ChangesetFiles.beside(filed.file(), verb))
                .filter(path -> filed.proposal() instanceof TimelockOperation && Files.exists(path))
                .map(path -> ProposalFile.read(path, site.file().chains()))
                .filter(other -> !Tracking.of(other).identity().equals(file.tracking().identity())))
        .flatMap(proposal -> FiledProposal.safeBatchOf(proposal).stream());
  }

  /** Writes what Safe's app calls a rejection: an empty call, which only uses up a nonce. */
  public Path reject(OptionalLong asked) {
    long nonce =
        asked.orElseGet(
            () ->
                batch
                    .nonce()
                    .orElseThrow(
                        () ->
                            new OperationException(
                                file.file()
                                    + " has no nonce, so no signature of it can be cancelled")));
    EvmChain chain = site.reader(entry);
    Path path = ChangesetFiles.beside(file.file(), "reject_" + nonce);
    if (Files.notExists(path)) {
      PreparedWrite nothing =
          new PreparedWrite(
              entry.selector(),
              "safe:reject",
              new TypeAndVersion("Safe", "1.0.0"),
              batch.safe().toString(),
              "0x",
              BigInteger.ZERO);
      try (Bundle unrecorded = Bundle.inMemory()) {
        SafeBatch.of(unrecorded, chain, batch.safe(), "Uses up nonce " + nonce, List.of(nothing))
            .withNonce(chain, nonce)
            .save(path);
      }
    }
    return path;
  }

  public void requireOwner(Address signer) {
    List<Address> owners = new SafeContract(site.reader(entry), batch.safe()).owners();
    if (!owners.contains(signer)) {
      throw new OperationException(
          signer
              + " is not an owner of Safe "
              + batch.safe()
              + ", whose owners are "
              + owners
              + ". Name an owner's key with --keystore or --key-env.");
    }
  }

  public void submit() {
    SafeService service =
        service()
            .orElseThrow(
                () ->
                    entry
                        .at()
                        .error(
                            "has no 'safe_service: {url: ..., api_key: {env: NAME}}' to submit to"));
    if (batch.signers().isEmpty()) {
      throw new OperationException(
          file.file() + " has no signature yet; see 'operations proposal sign'");
    }
    service.submit(numbered(OptionalLong.empty()), site.reader(entry));
  }

  private Optional<SafeService> service() {
    return ServiceEntry.safeServiceOf(entry.at())
        .map(
            service ->
                entry
                    .at()
                    .get("safe_service")
                    .checked(
                        () ->
                            SafeService.of(
                                service.url(site.secrets(), ""), service.apiKey(site.secrets()))));
  }
}
