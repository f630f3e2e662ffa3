package dev.operationsgen.runtime.deployment.internal.proposal;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a proposal in the place of one that can no longer run. */
public record Renewer(ProposalFile file) {
  /** The journal for the files that no changeset has made. */
  private static final String OF_OTHER_FILES = ChangesetRecord.EXECUTION + "-renewals";

  /** Where a line of renewals is kept, and the file of its original. */
  private record Home(String journal, Path original) {}

  /** Returns the file that is now to be signed. */
  public Path renew() {
    return file.site()
        .ledger()
        .locked(
            "renewing a proposal",
            held -> {
              if (file.tracking() instanceof Tracking.Renewable renewable) {
                return renew(renewable, held);
              }
              new SafeSigner(file).renewed().save(file.file());
              return file.file();
            });
  }

  private Path renew(Tracking.Renewable proposal, Ledger.Held held) {
    Home home = home(held.ledger());
    ChangesetRecord record = held.ledger().record(home.journal());
    Map<EvmChain, Long> firstBlocks = new LinkedHashMap<>();
    file.chains()
        .forEach(
            chain ->
                firstBlocks.put(
                    file.site().reader(chain),
                    home.journal().equals(OF_OTHER_FILES)
                        ? 0
                        : Marks.firstBlock(record, chain.selector())));
    List<McmsProposal> queued =
        file.tracked().stream()
            .filter(
                each ->
                    each.isAt(Standing.Stage.WAITING) && !each.isWithdrawn() && !file.isThis(each))
            .map(each -> (McmsProposal) each.proposal())
            .toList();
    List<McmsProposal> line =
        held.journaled(
            home.journal(),
            bundle -> {
              proposal.renew(bundle, firstBlocks, queued);
              return Run.of(bundle).read(proposal::renewals);
            });
    if (line.isEmpty()
        || Tracking.of(line.get(line.size() - 1)).identity().equals(proposal.identity())) {
      throw new OperationException(
          file.file()
              + " needs no renewal: all that it has not done it still can; see 'operations proposal status'");
    }
    // An earlier one may be the newest on another chain.
    for (int number = 1; number < line.size(); number++) {
      Path earlier = ChangesetFiles.renewal(home.original(), number);
      List<McmsProposal> later = line.subList(number, line.size());
      if (Files.notExists(earlier)
          && !later.stream()
              .flatMap(each -> each.chains().stream())
              .toList()
              .containsAll(line.get(number - 1).chains())) {
        line.get(number - 1).save(earlier);
      }
    }
    Path renewal = ChangesetFiles.renewal(home.original(), line.size());
    line.get(line.size() - 1).save(renewal);
    return renewal;
  }

  private Home home(Ledger ledger) {
    Object identity = file.tracking().identity();
    for (String id : ledger.ids()) {
      ChangesetRecord record = ledger.record(id);
      List<Proposal> originals = record.proposals();
      for (int i = 0; i < originals.size(); i++) {
        if (Tracking.of(originals.get(i)) instanceof Tracking.Renewable original
            && (original.identity().equals(identity)
                || original.renewals(record.journal()).stream()
                    .anyMatch(each -> Tracking.of(each).identity().equals(identity)))) {
          return new Home(id, ledger.files(id).proposal(originals.get(i), i));
        }
      }
    }
    return new Home(OF_OTHER_FILES, file.file());
  }
}
