package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Votes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How far one proposal is on one chain, and what is left to do about it. */
public record ProposalReport(EnvironmentFile environment, FiledProposal filed) {
  public String kind() {
    Proposal proposal = filed.proposal();
    return proposal instanceof SafeBatch
        ? "safe"
        : proposal instanceof TimelockOperation
            ? "operation"
            : proposal instanceof TimelockProposal ? "timelock" : "mcms";
  }

  private String stage() {
    return filed.standing() == null ? "unknown" : Reports.word(filed.standing().stage());
  }

  private boolean isReadable() {
    try {
      return Document.readJson(filed.file()).root().json().isObject();
    } catch (InvalidFileException e) {
      return false;
    }
  }

  private Optional<SafeBatch> safeBatch() {
    return FiledProposal.safeBatchOf(filed.proposal());
  }

  public List<Address> signers() {
    return filed.proposal() instanceof McmsProposal mcms
        ? mcms.signers()
        : safeBatch().map(SafeBatch::signers).orElse(List.of());
  }

  private Optional<Votes> votes() {
    return Optional.ofNullable(filed.standing()).map(Standing::votes);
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

  /** Returns who has signed and what is missing, a line each. */
  public List<String> signatures() {
    return votes()
        .map(
            votes ->
                Stream.of(
                        votes.signers().stream().map(signer -> "signed by " + signer),
                        votes.strangers().stream()
                            .map(
                                signer ->
                                    "signed by "
                                        + signer
                                        + ", who is not a signer and does not count"),
                        votes.areEnough()
                            ? Stream.of("it has its quorum")
                            : votes.missing().stream().map(missing -> "missing: " + missing))
                    .flatMap(lines -> lines)
                    .toList())
        .orElseGet(
            () ->
                filed.isAt(Standing.Stage.WAITING)
                    ? signers().stream().map(signer -> "signed by " + signer).toList()
                    : List.of());
  }

  private String waiting(Standing standing) {
    String signatures = ", with " + Sheet.count(signers().size(), "signature");
    if (filed.proposal() instanceof McmsProposal mcms) {
      return (standing.done().isEmpty() ? "not executed" : "executed in part")
          + signatures
          + ", valid until "
          + mcms.validUntil();
    } else if (!standing.done().isEmpty()) {
      return "the Safe has made "
          + standing.done().size()
          + " of its "
          + filed.calls().size()
          + " calls";
    }
    return (filed.proposal() instanceof TimelockOperation ? "not scheduled" : "not executed")
        + safeBatch()
            .filter(batch -> batch.nonce().isPresent())
            .map(batch -> signatures + " for nonce " + batch.nonce().orElseThrow())
            .orElse("");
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
    }
    return filed.isExecuted() ? Optional.empty() : Optional.of(next(standing, name));
  }

  private NextStep next(Standing standing, String name) {
    if (filed.isWithdrawn()) {
      return NextStep.of(
          "No step has the id "
              + filed.id()
              + " any more. Execute its proposal only if you put that step back.");
    } else if (standing.stage() == Standing.Stage.STRANDED) {
      return NextStep.of(
          "Renew the proposal that came before "
              + name
              + ", or replace its step, and this one can run. Or take this step out too, put its"
              + " calls into a step with a new id, and never execute "
              + filed.file()
              + ".");
    } else if (standing.stage() == Standing.Stage.CANCELLED) {
      return NextStep.of(
          "The rest of "
              + name
              + " can no longer run. Take that step out of the pipeline, and put the calls that have not run into a step with a new id.");
    } else if (filed.proposal() instanceof SafeBatch batch
        && standing.done().size() == filed.calls().size()
        && batch.nonce().isEmpty()) {
      return NextStep.of(
          "The Safe has made the calls of "
              + name
              + ", but a step that was taken out has proposed the same ones. If they were that step's, put it back. If they were this one's, say so:",
          NextStep.command(environment, "proposal", "status", filed.file())
              + filed.hashes().stream().map(hash -> " --tx " + hash).collect(joining()));
    } else if (filed.hasItsNonce() && !standing.done().isEmpty()) {
      return NextStep.of(
          "The Safe has made equal calls in "
              + String.join(", ", filed.hashes())
              + ", and the signatures of "
              + name
              + " are still valid. If those calls were its own, cancel it. If they were another batch's, execute it:",
          command("cancel"),
          command("execute") + " --repeat-calls");
    } else if (filed.proposal() instanceof SafeBatch && !standing.done().isEmpty()) {
      return orByHash(
          "Have Safe "
              + filed.caller()
              + " make the rest of "
              + filed.file()
              + ", the calls with these numbers: "
              + numbersLeft(standing)
              + ".");
    } else if (filed.isDead()) {
      return NextStep.of(
          "The rest of " + name + " can no longer run. Renew it, which leaves out what has run:",
          command("renew"));
    } else if (!isReadable()) {
      return filed.file().toString().matches(".*_renewal_\\d+\\.json")
          ? NextStep.of(
              "Restore "
                  + filed.file()
                  + ", which is missing or damaged. 'operations proposal renew' on its original writes a missing one again.")
          : NextStep.of("Restore " + filed.file() + ", which is missing or damaged.");
    } else if (standing.readyAt() != null && follower().isPresent()) {
      return NextStep.of(
          "The Safe has a second batch for " + name + ". See how far that is:",
          NextStep.command(environment, "proposal", "status", follower().get()));
    } else if (standing.readyAt() != null) {
      return NextStep.of(
          "From " + standing.readyAt() + ", have the timelock run " + name + ":",
          command("execute"));
    } else if (votes().filter(Votes::areEnough).isPresent()
        || (filed.proposal() instanceof TimelockOperation && safeBatch().isEmpty())) {
      return NextStep.of("Execute " + name + ":", command("execute"));
    }
    return safeBatch()
        .filter(batch -> batch.signers().isEmpty())
        .map(batch -> forSafe(batch, name))
        .orElse(
            NextStep.of(
                "Have the signers sign " + name + ", and then execute it:",
                command("sign"),
                command("execute")));
  }

  /** Returns the batch that cancels a timelock's operation, or else the one that executes it. */
  private Optional<Path> follower() {
    return Stream.of(ChangesetFiles.CANCEL, ChangesetFiles.EXECUTE)
        .map(verb -> ChangesetFiles.beside(filed.file(), verb))
        .filter(path -> filed.proposal() instanceof TimelockOperation && Files.exists(path))
        .findFirst();
  }

  private NextStep forSafe(SafeBatch batch, String name) {
    String app =
        "Import "
            + filed.file()
            + " in the Transaction Builder of Safe "
            + batch.safe()
            + ", and execute it there.";
    return votes().isEmpty() && filed.proposal() instanceof SafeBatch
        ? orByHash(app)
        : NextStep.of(
            app + " Or have the owners sign " + name + " here, and then execute it:",
            command("sign"),
            command("execute"));
  }

  private NextStep orByHash(String text) {
    return NextStep.of(
        text + " If that has happened, give the transaction's hash:",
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
            .put("state", stage())
            .put("signatures", signers().size());
    if (filed.standing() != null && filed.standing().readyAt() != null) {
      json.put("readyAt", filed.standing().readyAt().toString());
    }
    if (filed.proposal() instanceof McmsProposal mcms) {
      json.put("validUntil", mcms.validUntil().toString());
    }
    safeBatch()
        .filter(batch -> batch.nonce().isPresent())
        .ifPresent(
            batch ->
                json.put("nonce", batch.nonce().orElseThrow())
                    .put("safeTxHash", batch.signingHash().toHex()));
    votes()
        .ifPresent(
            votes -> {
              Reports.strings(json.put("hasQuorum", votes.areEnough()), "signers", votes.signers());
              Reports.strings(
                  Reports.strings(json, "strangers", votes.strangers()),
                  "missing",
                  votes.missing());
            });
    return Reports.strings(json, "transactions", filed.hashes());
  }
}
