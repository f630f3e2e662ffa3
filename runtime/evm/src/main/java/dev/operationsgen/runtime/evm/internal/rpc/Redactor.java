package dev.operationsgen.runtime.evm.internal.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Removes the secret parts of an RPC URL from text, since servers echo them in their errors. */
public final class Redactor {
  private static final int SHORTEST_SECRET = 4;
  private static final Pattern SEPARATORS = Pattern.compile("[.=:;]");

  /**
   * In a path it is likely the name of a chain, so it is taken out only where it follows a slash.
   */
  private static final Pattern PLAIN_WORD = Pattern.compile("[a-z]{4,10}");

  /** A fork or a gateway quotes the URL of the node behind it, whose secrets we do not know. */
  private static final Pattern ANY_URL = Pattern.compile("(?i)\\b(https?|wss?)://[^\\s\"]+");

  private final List<String> secrets;

  Redactor(@Nullable HttpUrl url) {
    List<String> parts = new ArrayList<>();
    if (url != null) {
      parts.addAll(List.of(url.encodedUsername(), url.encodedPassword()));
      parts.add(
          Credentials.basic(url.username(), url.password(), UTF_8).substring("Basic ".length()));
      url.encodedPathSegments()
          .forEach(part -> parts.add(PLAIN_WORD.matcher(part).matches() ? "/" + part : part));
      for (String pair : Objects.requireNonNullElse(url.encodedQuery(), "").split("&", -1)) {
        parts.add(pair.substring(pair.indexOf('=') + 1));
      }
      parts.addAll(parts.stream().map(Redactor::decoded).toList());
      parts.add(
          url.host().substring(0, url.host().length() - publicHost(url).replace("*", "").length()));
    }
    parts.addAll(
        parts.stream()
            .flatMap(SEPARATORS::splitAsStream)
            .filter(piece -> piece.length() >= 2 * SHORTEST_SECRET)
            .toList());
    secrets =
        parts.stream()
            .filter(part -> part.length() >= SHORTEST_SECRET)
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  public static Redactor of(@Nullable String url) {
    return new Redactor(url == null ? null : HttpUrl.parse(url));
  }

  /** Some providers put the key into a subdomain. */
  static String publicHost(HttpUrl url) {
    return url.host().matches("[0-9.]+")
        ? url.host()
        : url.host().replaceFirst("^.+(\\.[^.]+\\.[^.]+)$", "*$1");
  }

  public String redact(String text) {
    String redacted = ANY_URL.matcher(text).replaceAll("$1://***");
    for (String secret : secrets) {
      redacted = redacted.replaceAll("(?i)" + Pattern.quote(secret), "***");
    }
    return redacted;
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

  private static String decoded(String part) {
    try {
      return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return part;
    }
  }
}
