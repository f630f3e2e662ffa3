package dev.operationsgen.runtime.internal.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One line of a journal. The names here are the file format. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonSubTypes({
  @JsonSubTypes.Type(name = "run", value = JournalRecord.Run.class),
  @JsonSubTypes.Type(name = "chain", value = JournalRecord.ChainSeen.class),
  @JsonSubTypes.Type(name = "signed", value = JournalRecord.Signed.class),
  @JsonSubTypes.Type(name = "refused", value = JournalRecord.Refused.class),
  @JsonSubTypes.Type(name = "mined", value = JournalRecord.Mined.class),
  @JsonSubTypes.Type(name = "ended", value = JournalRecord.Ended.class),
  @JsonSubTypes.Type(name = "done", value = JournalRecord.Done.class),
  @JsonSubTypes.Type(name = "failed", value = JournalRecord.Failed.class),
  @JsonSubTypes.Type(name = "caught", value = JournalRecord.Caught.class),
  @JsonSubTypes.Type(name = "reopened", value = JournalRecord.Reopened.class),
  @JsonSubTypes.Type(name = "retried", value = JournalRecord.Retried.class),
  @JsonSubTypes.Type(name = "waived", value = JournalRecord.Waived.class)
})
public sealed interface JournalRecord {
  /** Stands before the first record of each run. */
  record Run(Instant time) implements JournalRecord {}

  /** The first use of a chain. */
  record ChainSeen(ChainSelector chain, Map<String, String> fingerprint) implements JournalRecord {}

  /** A version of a transaction, about to be broadcast. */
  record Signed(String step, Write write, SignedTransaction transaction) implements JournalRecord {}

  /** A node refused the step's transaction. Its bytes stay valid until their nonce is used. */
  record Refused(String step) implements JournalRecord {}

  /** The step's transaction took effect while the step was not running. */
  record Mined(String step) implements JournalRecord {}

  /** The step's transaction can no longer take effect. */
  record Ended(String step, WriteLog.Ending ending) implements JournalRecord {}

  /** A step succeeded. */
  record Done(
      String step,
      @Nullable Boolean forced,
      @Nullable Write write,
      @Nullable Map<String, String> checkpoint,
      @Nullable PreparedWrite prepared,
      StoredReport report)
      implements JournalRecord {}

  /**
   * An attempt of a step failed.
   *
   * @param thrown whether the script saw it, as it does not when a retry follows
   * @param chain present for a step on one chain
   * @param cause present when the chain itself gave the failure
   */
  record Failed(
      String step,
      boolean thrown,
      @Nullable ChainSelector chain,
      @Nullable JsonNode cause,
      StoredReport report)
      implements JournalRecord {}

  /**
   * The code of {@code scope} saw the failure with this report, a revert at heart, and is about to
   * write.
   */
  record Caught(String step, UUID report, String scope) implements JournalRecord {}

  /** The user had a step tried anew, so its failures so far are no longer replayed. */
  record Reopened(String step) implements JournalRecord {}

  /** An operation is tried again with another input. */
  record Retried(String step, int attempt, JsonNode input) implements JournalRecord {}

  /** The user let the script diverge from this write, or from all inside this operation. */
  record Waived(String step) implements JournalRecord {}

  /** What a write is, for the message about a divergence. */
  record Write(ChainSelector chain, String summary) {}
}
