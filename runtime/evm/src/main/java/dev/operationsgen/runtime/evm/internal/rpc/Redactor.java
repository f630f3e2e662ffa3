package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.internal.UrlSecrets;
import java.util.Set;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Removes the secret parts of an RPC URL from a node's errors. */
public final class Redactor {
  private final UrlSecrets secrets;

  Redactor(@Nullable HttpUrl url) {
    secrets =
        url == null
            ? UrlSecrets.NONE
            : new UrlSecrets(
                url.encodedUsername(),
                url.encodedPassword(),
                url.host(),
                url.encodedPath(),
                url.encodedQuery());
  }

  public static Redactor of(@Nullable String url) {
    return new Redactor(url == null ? null : HttpUrl.parse(url));
  }

  public String redact(String text) {
    return secrets.redact(text);
  }

  /** Builds the error that a JSON-RPC error object stands for. Revert data is left whole. */
  NodeError error(int code, String message, JsonNode data, NodeError.Status status) {
    JsonNode safe = data;
    if (data.isTextual() && !data.asText().matches("(Reverted )?0x\\p{XDigit}*+")) {
      safe = TextNode.valueOf(redact(data.asText()));
    } else if (data instanceof ObjectNode object && object.path("message").isTextual()) {
      safe = object.deepCopy().put("message", redact(object.path("message").asText()));
    }
    Set<Meaning> meanings = Meaning.of(code, message + " " + NodeError.wordsIn(data));
    return new NodeError(code, redact(message), meanings, safe, status);
  }
}
