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
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  public static List<FiledProposal> of(ChangesetFiles files, ChangesetRecord record) {
    List<Proposal> proposals = record.proposals();
    List<FiledProposal> all = new ArrayList<>();
    for (int i = 0; i < proposals.size(); i++) {
      Proposal proposal = proposals.get(i);
      for (ChainSelector chain : chainsOf(proposal)) {
        all.add(
            new FiledProposal(
                record.id(),
                i,
                files.proposal(proposal, i),
                proposal,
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

  /** Returns it under the path that the user has for it. */
  public FiledProposal at(Path copy) {
    return new FiledProposal(
        id, number, copy, proposal, chain, firstBlock, isWithdrawn, standing, hashes);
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

  public boolean isExecuted() {
    return isAt(Standing.Stage.EXECUTED);
  }

  public boolean isDead() {
    return standing != null && standing.stage().isDead();
  }

  /** Returns the account from which its calls come. */
  public Address caller() {
    if (proposal instanceof TimelockProposal timelocked && !calls().isEmpty()) {
      return timelocked.timelock(chain);
    }
    return proposal instanceof SafeBatch safe
        ? safe.safe()
        : ((McmsProposal) proposal).multisig(chain);
  }

  public List<ProposedCall> calls() {
    return proposal.batches().stream()
        .filter(batch -> batch.chainSelector().equals(chain))
        .flatMap(batch -> batch.calls().stream())
        .toList();
  }
}
