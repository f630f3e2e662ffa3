package dev.operationsgen.runtime.deployment.internal.status;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A proposal on one of its chains.
 *
 * @param id that of the changeset that made it, or empty
 * @param isWithdrawn whether the step that made it has been taken out of the pipeline
 * @param standing null while the chain has not said
 * @param hashes the transactions in which a Safe has made its calls
 */
public record FiledProposal(
    String id,
    int number,
    Path file,
    Proposal proposal,
    ChainSelector chain,
    long firstBlock,
    boolean isWithdrawn,
    @Nullable Standing standing,
    List<String> hashes) {

  /** Returns each on each of its chains, as last renewed there, with the signatures of its file. */
  public static List<FiledProposal> of(ChangesetFiles files, ChangesetRecord record) {
    List<Proposal> proposals = record.proposals();
    List<FiledProposal> all = new ArrayList<>();
    for (int i = 0; i < proposals.size(); i++) {
      Proposal original = proposals.get(i);
      List<McmsProposal> renewals =
          Tracking.of(original) instanceof Tracking.Renewable renewable
              ? renewable.renewals(record.journal())
              : List.of();
      for (ChainSelector chain : chainsOf(original)) {
        int renewal =
            IntStream.range(0, renewals.size())
                .filter(each -> renewals.get(each).chains().contains(chain))
                .max()
                .orElse(-1);
        Path first = files.proposal(original, i);
        Path file = renewal < 0 ? first : ChangesetFiles.renewal(first, renewal + 1);
        all.add(
            new FiledProposal(
                record.id(),
                i,
                file,
                Tracking.of(renewal < 0 ? original : renewals.get(renewal)).signedAsIn(file),
                chain,
                Marks.firstBlock(record, chain),
                false,
                null,
                Marks.executions(record, i)));
      }
    }
    return all;
  }

  public static List<ChainSelector> chainsOf(Proposal proposal) {
    return proposal instanceof McmsProposal mcms
        ? mcms.chains()
        : List.of(proposal.batches().get(0).chainSelector());
  }

  public FiledProposal with(Standing found, List<String> transactions) {
    return new FiledProposal(
        id, number, file, proposal, chain, firstBlock, isWithdrawn, found, transactions);
  }

  /** Returns it as the user has it, which may be a copy with more signatures. */
  public FiledProposal at(Path copy, Proposal content) {
    return new FiledProposal(
        id, number, copy, content, chain, firstBlock, isWithdrawn, standing, hashes);
  }

  /** Returns what a Safe's owners sign of a proposal, if it is for a Safe. */
  public static Optional<SafeBatch> safeBatchOf(Proposal proposal) {
    return proposal instanceof TimelockOperation operation
        ? operation.safeBatch()
        : proposal instanceof SafeBatch batch ? Optional.of(batch) : Optional.empty();
  }

  FiledProposal withdrawn() {
    return new FiledProposal(id, number, file, proposal, chain, firstBlock, true, standing, hashes);
  }

  /** Returns how many operations its MCMS multisig has to run before its own. */
  public long operationsAhead() {
    return standing == null ? 0 : standing.operationsAhead();
  }

  public boolean isAt(Standing.Stage stage) {
    return standing != null && standing.stage() == stage;
  }

  /** Returns whether it is a Safe's that can run under the nonce that it has. */
  public boolean hasItsNonce() {
    return isAt(Standing.Stage.WAITING)
        && safeBatchOf(proposal).filter(batch -> batch.nonce().isPresent()).isPresent();
  }

  public boolean isExecuted() {
    return isAt(Standing.Stage.EXECUTED);
  }

  public boolean isDead() {
    return standing != null && standing.stage().isDead();
  }

  /** Returns the account from which its calls come. */
  public Address caller() {
    return Tracking.of(proposal).caller(chain);
  }

  public List<ProposedCall> calls() {
    return proposal.batches().stream()
        .filter(batch -> batch.chainSelector().equals(chain))
        .flatMap(batch -> batch.calls().stream())
        .toList();
  }
}
