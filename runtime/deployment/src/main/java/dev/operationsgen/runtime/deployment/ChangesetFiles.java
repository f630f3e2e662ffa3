package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.evm.internal.Printable;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files of one changeset in an environment's folder. */
record ChangesetFiles(Path folder, String id) {
  private static final String JOURNAL = ".journal";
  private static final String SAFE = "safe_batch";
  private static final String TIMELOCK = "mcms_timelock_proposal";
  private static final String MCMS = "mcms_proposal";

  ChangesetFiles {
    if (!id.matches("\\w[\\w.-]{0,99}")) {
      throw new IllegalArgumentException(
          "a changeset's id names files, so it has up to 100 letters, digits, _, - and .: "
              + Printable.of(id));
    }
  }

  Path journal() {
    return folder.resolve("journals/" + id + JOURNAL);
  }

  /** Returns the journals of all other changesets, by their ids. */
  SortedMap<String, Path> otherJournals() {
    SortedMap<String, Path> others = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder.resolve("journals"))) {
      for (Path file : files.toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.endsWith(JOURNAL) && !name.startsWith(".") && !Files.isSameFile(file, journal())) {
          others.put(name.substring(0, name.length() - JOURNAL.length()), file);
        }
      }
      return others;
    } catch (IOException e) {
      throw new InvalidFileException(
          folder.resolve("journals") + ": cannot list it: " + DurableFiles.cause(e));
    }
  }

  /** Its outputs are saved only once its journal says that it has finished. */
  void requireNoOutput() {
    Stream.concat(
            Stream.of(
                reports("operations_reports/"), reports("operations_reports/durable_pipelines/")),
            Stream.of(SAFE, TIMELOCK, MCMS).map(kind -> proposal(kind, 0)))
        .filter(Files::exists)
        .findFirst()
        .ifPresent(
            output -> {
              throw new JournalException(
                  output
                      + " shows that changeset "
                      + id
                      + " has finished, but "
                      + journal()
                      + " is missing or older, so nothing was sent. Restore that journal, or stop"
                      + " applying this id. To make the change a second time, give it a new id.",
                  null);
            });
  }

  void save(ChangesetOutput output) {
    for (int i = 0; i < output.proposals().size(); i++) {
      Proposal proposal = output.proposals().get(i);
      String kind =
          proposal instanceof SafeBatch
              ? SAFE
              : proposal instanceof TimelockProposal ? TIMELOCK : MCMS;
      proposal.save(proposal(kind, i));
    }
    DurableFiles.save(reports("operations_reports/"), Report.toJson(output.reports()));
  }

  private Path proposal(String kind, int number) {
    return folder.resolve("proposals/" + id + "_" + kind + "_" + number + ".json");
  }

  private Path reports(String subfolder) {
    return folder.resolve(subfolder + id + "-reports.json");
  }
}
