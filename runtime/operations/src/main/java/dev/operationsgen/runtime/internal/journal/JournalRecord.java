package dev.operationsgen.runtime.internal.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One line of a journal. The names here are the file format. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonSubTypes({
  @JsonSubTypes.Type(name = "run", value = JournalRecord.Run.class),
  @JsonSubTypes.Type(name = "chain", value = JournalRecord.ChainSeen.class),
  @JsonSubTypes.Type(name = "met", value = JournalRecord.Met.class),
  @JsonSubTypes.Type(name = "together", value = JournalRecord.Together.class),
  @JsonSubTypes.Type(name = "surfaced", value = JournalRecord.Surfaced.class),
  @JsonSubTypes.Type(name = "signed", value = JournalRecord.Signed.class),
  @JsonSubTypes.Type(name = "refused", value = JournalRecord.Refused.class),
  @JsonSubTypes.Type(name = "mined", value = JournalRecord.Mined.class),
  @JsonSubTypes.Type(name = "ended", value = JournalRecord.Ended.class),
  @JsonSubTypes.Type(name = "done", value = JournalRecord.Done.class),
  @JsonSubTypes.Type(name = "failed", value = JournalRecord.Failed.class),
  @JsonSubTypes.Type(name = "reopened", value = JournalRecord.Reopened.class),
  @JsonSubTypes.Type(name = "retried", value = JournalRecord.Retried.class),
  @JsonSubTypes.Type(name = "parted", value = JournalRecord.Parted.class),
  @JsonSubTypes.Type(name = "restored", value = JournalRecord.Restored.class),
  @JsonSubTypes.Type(name = "caught", value = JournalRecord.Caught.class),
  @JsonSubTypes.Type(name = "waived", value = JournalRecord.Waived.class)
})
public sealed interface JournalRecord {
  /** The format that this release writes. */
  int VERSION = 2;

  /**
   * Stands before the first record of each run.
   *
   * @param version the format of the run's records; absent for 1
   */
  record Run(Instant time, @Nullable Integer version) implements JournalRecord {}

  /** The first use of a chain. */
  record ChainSeen(ChainSelector chain, Map<String, String> fingerprint) implements JournalRecord {}

  /** The operations that the script has come to since the last such record. */
  record Met(List<Meeting> operations) implements JournalRecord {}

  /**
   * An operation.
   *
   * @param captures a digest of the values that its handler has captured
   * @param withoutKey if it has an idempotency key, the hash of its identity without that
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Meeting(String step, String id, String captures, @Nullable String withoutKey) {}

  /** The script has said that these steps do not depend on each other. */
  record Together(List<String> steps) implements JournalRecord {}

  /** A version of a transaction, about to be broadcast. */
  record Signed(String step, Write write, SignedTransaction transaction) implements JournalRecord {}

  /** A node refused the step's transaction. Its bytes stay valid until their slot is used. */
  record Refused(String step) implements JournalRecord {}

  /** The transaction that a node refused has been passed on all the same. */
  record Surfaced(String step) implements JournalRecord {}

  /** The step's transaction took effect while the step was not running. */
  record Mined(String step) implements JournalRecord {}

  /** The step's transaction can no longer take effect. */
  record Ended(String step, Ending ending) implements JournalRecord {}

  /**
   * A step succeeded.
   *
   * @param captures for an operation, as in {@link Meeting}
   * @param writes the writes that an operation asked for, unless they are all those inside it
   */
  record Done(
      String step,
      @Nullable Boolean forced,
      @Nullable Write write,
      @Nullable Map<String, String> checkpoint,
      @Nullable PreparedWrite prepared,
      @Nullable String captures,
      @Nullable List<String> writes,
      StoredReport report)
      implements JournalRecord {}

  /**
   * An attempt of a step failed.
   *
   * @param thrown whether the script saw it, as it does not when a retry follows
   * @param chain present for a step on one chain
   * @param cause present for a revert
   * @param recordedAs the key of a write's other records, if an equal operation has made them
   * @param captures for an operation, as in {@link Meeting}
   * @param exception the name of its class
   * @param diverged set if the journal refused the step, or one inside it
   * @param leave set if it had leave to diverge, other than for trying it anew
   * @param forced likewise, for forcing
   */
  record Failed(
      String step,
      boolean thrown,
      @Nullable ChainSelector chain,
      @Nullable JsonNode cause,
      @Nullable Write write,
      @Nullable String recordedAs,
      @Nullable String captures,
      @Nullable String exception,
      @Nullable Boolean diverged,
      @Nullable Boolean leave,
      @Nullable Boolean forced,
      StoredReport report)
      implements JournalRecord {
    public String recordedUnder() {
      return recordedAs == null ? step : recordedAs;
    }
  }

  /** The user had a step tried anew, so its failures so far are no longer replayed. */
  record Reopened(String step) implements JournalRecord {}

  /** An operation is tried again with another input. */
  record Retried(String step, int attempt, JsonNode input) implements JournalRecord {}

  /** The operation with this digest was taken for the step, and has turned out to be another. */
  record Parted(String step, String captures) implements JournalRecord {}

  /** The script has asked for a write that another seemed to have replaced. */
  record Restored(String step) implements JournalRecord {}

  /** Format 1 only: the failure with this report is one that later runs replayed. */
  record Caught(String step, UUID report, String scope) implements JournalRecord {}

  /** Format 1 only: the user let the script diverge from this write, or from all inside it. */
  record Waived(String step) implements JournalRecord {}

  /**
   * What a write is.
   *
   * @param summary for messages
   * @param traits see {@link Traits}
   * @param replaces the recorded write that this one had leave to pass, and is most like
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Write(
      ChainSelector chain, String summary, @Nullable Traits traits, @Nullable String replaces) {
    public Write replacing(@Nullable String step) {
      return new Write(chain, summary, traits, step);
    }
  }
}
