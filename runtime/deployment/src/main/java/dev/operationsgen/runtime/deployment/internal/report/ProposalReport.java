package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.util.Optional;
import java.util.stream.IntStream;

/** How far one proposal is on one chain, and what is left to do about it. */
public record ProposalReport(EnvironmentFile environment, FiledProposal filed) {
  public String kind() {
    return filed.proposal() instanceof SafeBatch
        ? "safe"
        : filed.proposal() instanceof TimelockProposal ? "timelock" : "mcms";
  }

  private String stage() {
    return filed.standing() == null ? "unknown" : Reports.word(filed.standing().stage());
  }

  /** The journal has the proposal as it was made, and only its file has the signatures. */
  private Optional<Integer> signatures() {
    try {
      return Optional.of(Document.readJson(filed.file()).root().json().path("signatures").size());
    } catch (InvalidFileException e) {
      return Optional.empty();
    }
  }

  public String summary() {
    Standing standing = filed.standing();
    String state = "not known to be executed";
    if (standing != null) {
      state =
          switch (standing.stage()) {
            case WAITING -> waiting(standing);
            case STRANDED -> "queued behind a proposal that will not run";
            case SCHEDULED -> "scheduled, and ready from " + standing.readyAt();
            case EXECUTED ->
                "executed"
                    + (filed.hashes().isEmpty() ? "" : " in " + String.join(", ", filed.hashes()));
            case EXPIRED -> "expired at " + ((McmsProposal) filed.proposal()).validUntil();
            case CANCELLED -> "cancelled in the timelock";
            case SUPERSEDED -> "superseded by another proposal of its multisig";
          };
    }
    return "on " + environment.nameOf(filed.chain()) + ": " + state;
  }

  private String waiting(Standing standing) {
    if (filed.proposal() instanceof McmsProposal mcms) {
      return (standing.done().isEmpty() ? "not executed" : "executed in part")
          + signatures().map(count -> ", with " + Sheet.count(count, "signature")).orElse("")
          + ", valid until "
          + mcms.validUntil();
    }
    return standing.done().isEmpty()
        ? "not executed"
        : "the Safe has made "
            + standing.done().size()
            + " of its "
            + filed.calls().size()
            + " calls";
  }

  public Optional<NextStep> next() {
    Standing standing = filed.standing();
    String name = filed.id().isEmpty() ? "the proposal" : "the proposal of " + filed.id();
    if (standing == null) {
      return Optional.of(
          NextStep.of(
              "Chain "
                  + environment.nameOf(filed.chain())
                  + " has to answer, to show how far "
                  + name
                  + " is."));
    } else if (filed.isExecuted()) {
      return Optional.empty();
    } else if (filed.isWithdrawn()) {
      return Optional.of(
          NextStep.of(
              "No step has the id "
                  + filed.id()
                  + " any more. Execute its proposal only if you put that step back."));
    } else if (standing.stage() == Standing.Stage.STRANDED) {
      return Optional.of(
          NextStep.of(
              "Replace the step whose proposal came before "
                  + name
                  + ", which can then run. Or take this step out too, put its"
                  + " calls into a step with a new id, and never execute "
                  + filed.file()
                  + "."));
    } else if (filed.isDead()) {
      return Optional.of(
          NextStep.of(
              "The rest of "
                  + name
                  + " can no longer run. Take that step out of the pipeline, and put the calls that have not run into a step with a new id."));
    } else if (signatures().isEmpty()) {
      return Optional.of(NextStep.of("Restore " + filed.file() + ", which is missing or damaged."));
    } else if (filed.proposal() instanceof SafeBatch) {
      return Optional.of(forSafe(standing));
    } else if (standing.readyAt() != null) {
      return Optional.of(
          NextStep.of(
              "From " + standing.readyAt() + ", have the timelock run " + name + ":",
              command("execute")));
    }
    return Optional.of(
        NextStep.of(
            "Have the signers sign " + name + ", and then execute it:",
            command("sign"),
            command("execute")));
  }

  private NextStep forSafe(Standing standing) {
    return NextStep.of(
        (standing.done().isEmpty()
                ? "Import "
                    + filed.file()
                    + " in the Transaction Builder of Safe "
                    + filed.caller()
                    + ", and execute it there."
                : "Have Safe "
                    + filed.caller()
                    + " make the rest of "
                    + filed.file()
                    + ", the calls with these numbers: "
                    + numbersLeft(standing)
                    + ".")
            + " If that has happened, give the transaction's hash:",
        NextStep.command(environment, "proposal", "status", filed.file(), "--tx", "HASH"));
  }

  private String numbersLeft(Standing standing) {
    return IntStream.range(0, filed.calls().size())
        .filter(index -> !standing.done().contains(index))
        .mapToObj(index -> Integer.toString(index + 1))
        .collect(joining(", "));
  }

  private String command(String verb) {
    return NextStep.command(environment, "proposal", verb, filed.file());
  }

  public JsonNode toJson() {
    ObjectNode json =
        Reports.object()
            .put("step", filed.id())
            .put("file", filed.file().toString())
            .put("kind", kind())
            .put("chain", environment.nameOf(filed.chain()))
            .put("state", stage());
    if (filed.standing() != null && filed.standing().readyAt() != null) {
      json.put("readyAt", filed.standing().readyAt().toString());
    }
    if (filed.proposal() instanceof McmsProposal mcms) {
      json.put("validUntil", mcms.validUntil().toString())
          .put("signatures", signatures().orElse(0));
    }
    return Reports.strings(json, "transactions", filed.hashes());
  }
}
