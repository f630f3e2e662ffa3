package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where keys and the credentials of nodes come from.
 *
 * @param passwords asks a person for a keystore's, where there is one to ask
 * @param signer for the chains whose entry has no key
 */
public record Secrets(
    Map<String, String> variables,
    Function<Path, Optional<String>> passwords,
    @Nullable Signer signer) {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*?)(?::-([^}]*))?}");

  public static Secrets of(Map<String, String> variables) {
    return new Secrets(variables, keystore -> Optional.empty(), null);
  }

  String url(Document.Value url) {
    return VARIABLE
        .matcher(url.text())
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(2) != null && variables.getOrDefault(found.group(1), "").isEmpty()
                        ? found.group(2)
                        : variable(found.group(1), url)));
  }

  /** Returns whether a text may be a key of any family's, which no message may then quote. */
  public static boolean looksLikeAKey(String text) {
    return text.strip()
        .matches("(0x)?\\p{XDigit}{64}|[1-9A-HJ-NP-Za-km-z]{80,90}|\\[[\\d,\\s]{64,}]");
  }

  static String requireName(String name, Document.Value place) {
    if (!name.matches("[A-Za-z_]\\w*") || name.matches("\\p{XDigit}{32,}") || looksLikeAKey(name)) {
      throw place.error("must name an environment variable, and never hold its value");
    }
    return name;
  }

  String variable(String name, Document.Value place) {
    String value = variables.get(requireName(name, place));
    if (value == null) {
      // A name in lower case may be a password in the wrong place.
      throw place.error(
          "the environment variable "
              + (name.matches("[A-Z0-9_]+") ? name + " " : "")
              + "is not set");
    }
    return value;
  }

  @Override
  public String toString() {
    return "Secrets";
  }
}
