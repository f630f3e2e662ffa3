package dev.operationsgen.runtime.evm.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Bytes;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A node's answer that it will not do what was asked. Nodes agree on no codes, so words decide. */
public final class NodeError extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Pattern REVERT_DATA =
      Pattern.compile("(?:Reverted )?(0x(?:[0-9a-fA-F]{2})*+)");

  private final int code;
  private final String text;
  private final transient JsonNode data;

  NodeError(int code, String text, JsonNode data) {
    super(Printable.shortened(text, 500) + " (code " + code + ")");
    this.code = code;
    this.text = text.toLowerCase(Locale.ROOT);
    this.data = data;
  }

  boolean says(String... phrases) {
    return Arrays.stream(phrases).anyMatch(text::contains);
  }

  boolean says(Pattern words) {
    return words.matcher(text).find();
  }

  /** Returns the revert data, or no bytes, if the error is that the EVM stopped. */
  public Optional<Bytes> revertData() {
    for (JsonNode candidate :
        List.of(data, data.path("data"), data.path("originalError").path("data"))) {
      Matcher hex = REVERT_DATA.matcher(candidate.asText(""));
      if (hex.matches()) {
        return Optional.of(Bytes.fromHex(hex.group(1)));
      }
    }
    boolean stopped =
        code == 3
            || says(
                "revert",
                "vm execution error",
                "evm error",
                "out of gas",
                "invalid opcode",
                "invalid jump",
                "vm exception");
    return stopped ? Optional.of(Bytes.EMPTY) : Optional.empty();
  }

  /** Returns the node's words together with any that it put into the data. */
  public String explanation() {
    String extra = data.isTextual() ? data.asText() : data.path("message").asText("");
    return getMessage()
        + (extra.isEmpty() || extra.startsWith("0x") ? "" : ": " + Printable.shortened(extra, 500));
  }

  /**
   * Returns whether the node asks for patience: a rate limit, or a block that it has yet to see.
   */
  boolean isPassing() {
    if (revertData().isPresent()) {
      return false;
    }
    return code == 429
        || !backOff().isZero()
        || data.findValue("backoff_seconds") != null
        || says(
            "rate limit",
            "rate-limit",
            "rate exceeded",
            "request rate",
            "too many requests",
            "request count",
            "capacity",
            "try again",
            "header not found",
            "unknown block");
  }

  /** Returns whether a gateway failed, so that the node behind it may have acted all the same. */
  boolean isInconclusive() {
    return code == -32603
        || says(
            "timeout",
            "canceled",
            "cancelled",
            "timed out",
            "deadline",
            "internal",
            "upstream",
            "gateway",
            "unavailable",
            "connection");
  }

  Duration backOff() {
    return Duration.ofSeconds(data.findPath("backoff_seconds").asLong(0));
  }
}
