package dev.operationsgen.runtime.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Removes the secret parts of a URL from text, since servers echo them in their errors. */
public final class UrlSecrets {
  private static final int SHORTEST_SECRET = 4;
  private static final Pattern SEPARATORS = Pattern.compile("[.=:;]");

  /**
   * In a path it is likely the name of a chain, so it is taken out only where it follows a slash.
   */
  private static final Pattern PLAIN_WORD = Pattern.compile("[a-z]{4,10}");

  /** A fork or a gateway quotes the URL of the node behind it, whose secrets we do not know. */
  private static final Pattern ANY_URL = Pattern.compile("(?i)\\b(https?|wss?)://[^\\s\"]+");

  public static final UrlSecrets NONE = new UrlSecrets("", "", "", "", null);

  private final List<String> secrets;

  /** Takes the parts as they are encoded in the URL. */
  public UrlSecrets(
      String user, String password, String host, String path, @Nullable String query) {
    List<String> parts = new ArrayList<>(List.of(user, password));
    if (!(user + password).isEmpty()) {
      parts.add(basicToken(user, password));
    }
    for (String part : path.split("/", -1)) {
      parts.add(PLAIN_WORD.matcher(part).matches() ? "/" + part : part);
    }
    for (String pair : Objects.requireNonNullElse(query, "").split("&", -1)) {
      parts.add(pair.substring(pair.indexOf('=') + 1));
    }
    parts.addAll(parts.stream().map(UrlSecrets::decoded).toList());
    parts.add(host.substring(0, host.length() - publicHost(host).replace("*", "").length()));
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

  /** Returns what follows {@code Basic} in the header for a URL's user. */
  public static String basicToken(String user, String password) {
    return Base64.getEncoder()
        .encodeToString((decoded(user) + ":" + decoded(password)).getBytes(UTF_8));
  }

  /** Some providers put the key into a subdomain. */
  public static String publicHost(String host) {
    return host.matches("[0-9.]+") ? host : host.replaceFirst("^.+(\\.[^.]+\\.[^.]+)$", "*$1");
  }

  public String redact(String text) {
    String redacted = ANY_URL.matcher(text).replaceAll("$1://***");
    for (String secret : secrets) {
      redacted = redacted.replaceAll("(?i)" + Pattern.quote(secret), "***");
    }
    return redacted;
  }

  private static String decoded(String part) {
    try {
      return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return part;
    }
  }
}
