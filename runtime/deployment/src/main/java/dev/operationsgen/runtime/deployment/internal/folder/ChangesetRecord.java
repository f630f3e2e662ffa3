package dev.operationsgen.runtime.deployment.internal.folder;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.util.List;
import java.util.Optional;

/** What one journal says of its changeset. The ids here are stored. */
public record ChangesetRecord(String id, JournalState journal) {
  public static final String APPLY = "changeset:apply";
  public static final String SAVE = "changeset:save";

  /** Begins the id of a journal under which a proposal is executed. */
  public static final String EXECUTION = "execute-0x";

  public boolean isSaved() {
    return journal.hasFinished(SAVE);
  }

  public boolean hasWritten() {
    return journal.writesIn(StepKeys.ROOT).stream().anyMatch(StepState::hasEffect);
  }

  public Optional<StoredReport> last(String operation) {
    return journal.finished(operation).stream().reduce((earlier, later) -> later);
  }

  /** Returns the config with which it has finished. */
  public Optional<JsonNode> config() {
    return last(APPLY).map(report -> report.output().path("config"));
  }

  /** Returns whether its output has a contract of this type and version at this address. */
  public boolean hasFiled(AddressRef ref) {
    return last(APPLY).stream()
        .flatMap(report -> report.output().path("dataStore").findParents("address").stream())
        .anyMatch(
            filed ->
                filed.path("address").asText().equalsIgnoreCase(ref.address())
                    && filed.path("chainSelector").asText().equals(ref.chainSelector().toString())
                    && filed.path("type").asText().equals(ref.type())
                    && filed.path("version").asText().equals(ref.version()));
  }

  public List<Proposal> proposals() {
    return inOutput("proposals", Proposal.class);
  }

  public List<UnsignedMessage> messages() {
    return inOutput("messages", UnsignedMessage.class);
  }

  private <T> List<T> inOutput(String key, Class<T> type) {
    return last(APPLY).stream()
        .flatMap(report -> StoredValues.items(report.output().path(key)))
        .map(json -> requireNonNull(StoredValues.restore(json, type)))
        .toList();
  }

  public List<StepState> unresolved() {
    return journal.unresolvedIn(StepKeys.ROOT).toList();
  }
}
