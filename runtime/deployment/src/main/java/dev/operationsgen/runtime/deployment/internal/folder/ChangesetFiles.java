package dev.operationsgen.runtime.deployment.internal.folder;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of one changeset in an environment's folder. */
public record ChangesetFiles(Path folder, String id) {
  /** The ends of the names of the batches by which a Safe has its timelock act. */
  public static final String EXECUTE = "execute";

  public static final String CANCEL = "cancel";

  public static final Pattern ID = Pattern.compile("\\w[\\w.-]{0,99}");

  static final String JOURNAL = ".journal";
  private static final String SAFE = "safe_batch";
  private static final String TIMELOCK = "mcms_timelock_proposal";
  private static final String OPERATION = "timelock_operation";
  private static final String MCMS = "mcms_proposal";
  private static final String MESSAGE = "solana_message";

  public ChangesetFiles {
    if (!ID.matcher(id).matches()) {
      throw new IllegalArgumentException(
          "a changeset's id names files, so it has up to 100 letters, digits, _, - and .: "
              + Printable.of(id));
    }
  }

  public Path journal() {
    return folder.resolve("journals/" + id + JOURNAL);
  }

  /** Its outputs are saved only once its journal says that it has finished. */
  public void requireNoOutput() {
    Stream.concat(
            Stream.of(
                jobs(),
                reports("operations_reports/"),
                reports("operations_reports/durable_pipelines/")),
            Stream.of(SAFE, OPERATION, TIMELOCK, MCMS, MESSAGE).map(kind -> proposal(kind, 0)))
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

  public void save(ChangesetOutput output) {
    for (int i = 0; i < output.proposals().size(); i++) {
      Proposal proposal = output.proposals().get(i);
      proposal.save(proposal(proposal, i));
    }
    for (int i = 0; i < output.messages().size(); i++) {
      output.messages().get(i).save(message(i));
    }
    if (!output.jobs().isEmpty()) {
      DurableFiles.save(jobs(), asGoWrites(output.jobs()));
    }
    DurableFiles.save(reports("operations_reports/"), Report.toJson(output.reports()));
  }

  private static String asGoWrites(List<ProposedJob> jobs) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    jobs.forEach(
        job ->
            json.addObject()
                .put("JobID", job.jobId())
                .put("Node", job.nodeId())
                .put("Spec", job.spec()));
    return GoJson.write(json);
  }

  public Path message(int number) {
    return proposal(MESSAGE, number);
  }

  private Path jobs() {
    return folder.resolve("jobs/" + id + "_jobs.json");
  }

  public Path proposal(Proposal proposal, int number) {
    return proposal(
        proposal instanceof SafeBatch
            ? SAFE
            : proposal instanceof TimelockOperation
                ? OPERATION
                : proposal instanceof TimelockProposal ? TIMELOCK : MCMS,
        number);
  }

  /** Returns the file of a proposal that stands in for another, numbered from 1. */
  public static Path renewal(Path original, int number) {
    return beside(original, "renewal_" + number);
  }

  public static Path beside(Path proposal, String suffix) {
    return proposal.resolveSibling(
        String.valueOf(proposal.getFileName())
            .replaceFirst("(_renewal_\\d+)?(\\.json)?$", "_" + suffix + ".json"));
  }

  private Path proposal(String kind, int number) {
    return folder.resolve("proposals/" + id + "_" + kind + "_" + number + ".json");
  }

  private Path reports(String subfolder) {
    return folder.resolve(subfolder + id + "-reports.json");
  }
}
