package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Printable;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A node's answer that it will not do what was asked. */
public final class NodeError extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Pattern REVERT_DATA =
      Pattern.compile("(?:Reverted )?(0x(?:[0-9a-fA-F]{2})++)");

  private final transient Set<Meaning> meanings;
  private final transient JsonNode data;
  private final transient Status status;

  /** What HTTP said beside the error. */
  record Status(int code, Duration retryAfter) {
    static final Status OK = new Status(200, Duration.ZERO);
  }

  /** The text and the data hold no secret; the meanings are those of the words as they came. */
  NodeError(int code, String text, Set<Meaning> meanings, JsonNode data, Status status) {
    super(
        (status.code() < 300 ? "" : "HTTP " + status.code() + ": ")
            + Printable.shortened(text, 500)
            + " (code "
            + code
            + ")");
    this.meanings = meanings;
    this.data = data;
    this.status = status;
  }

  /** An HTTP status that says no more than that the request is wrong or too large. */
  static NodeError ofStatus(int code) {
    return new NodeError(code, "HTTP " + code, Set.of(), NullNode.getInstance(), Status.OK);
  }

  public boolean means(Meaning meaning) {
    return meanings.contains(meaning);
  }

  /** Returns the revert data, or no bytes, if the error is that the EVM stopped. */
  public Optional<Bytes> revertData() {
    for (JsonNode candidate :
        List.of(data, data.path("data"), data.path("result"), data.at("/originalError/data"))) {
      Matcher hex = REVERT_DATA.matcher(candidate.asText(""));
      if (hex.matches()) {
        return Optional.of(Bytes.fromHex(hex.group(1)));
      }
    }
    // Neither code 3 nor empty data shows a revert: some nodes send them with any error.
    return means(Meaning.STOPPED) ? Optional.of(Bytes.EMPTY) : Optional.empty();
  }

  /** Returns the node's words together with any that it put into the data. */
  public String explanation() {
    String extra = wordsIn(data);
    return getMessage()
        + (extra.isEmpty() || extra.startsWith("0x") ? "" : ": " + Printable.shortened(extra, 500));
  }

  static String wordsIn(JsonNode data) {
    return data.isTextual() ? data.asText() : data.path("message").asText("");
  }

  /** Returns whether it stands in place of a receipt, and says that there will be none. */
  public boolean isRejection() {
    return means(Meaning.REJECTED) && !data.path("provisional").asBoolean();
  }

  /** Returns whether it is about the chain, so that asking again, or another node, is no use. */
  boolean isAnswer() {
    return revertData().isPresent() || means(Meaning.REJECTED) || means(Meaning.INDEXING);
  }

  /** Returns whether waiting may cure it. */
  boolean isPassing() {
    return !isAnswer()
        && !means(Meaning.PRUNED)
        && (asksForPatience() || status.code() == 408 || status.code() >= 500);
  }

  /** Returns whether the node has not judged the request: it is busy, or lacks a block. */
  public boolean asksForPatience() {
    return means(Meaning.BUSY)
        || means(Meaning.BEHIND)
        || status.code() == 429
        || data.findValue("backoff_seconds") != null;
  }

  Duration backOff() {
    Duration asked = Duration.ofSeconds(data.findPath("backoff_seconds").asLong(0));
    return Collections.max(List.of(asked, status.retryAfter()));
  }
}
