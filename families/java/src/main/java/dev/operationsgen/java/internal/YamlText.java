package dev.operationsgen.java.internal;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;

/** Writes the parts of a first config. */
public final class YamlText {
  private YamlText() {}

  /** Returns an item of {@code contracts} for each set of keys, with all of its functions. */
  public static String contracts(List<Map<String, String>> entries) {
    return entries.stream()
        .map(
            keys ->
                "  - "
                    + lines(keys, "    ").stripLeading()
                    + "\n    functions:\n      - name: \"*\"")
        .collect(joining("\n\n"));
  }

  public static String lines(Map<String, String> keys, String indent) {
    return keys.entrySet().stream()
        .map(key -> indent + key.getKey() + ": " + scalar(key.getValue()))
        .collect(joining("\n"));
  }

  /** A JSON string is a YAML string too. */
  public static String scalar(String text) {
    if (text.matches("[A-Za-z_][\\w./-]*") && !text.equalsIgnoreCase("null")) {
      return text;
    }
    StringBuilder quoted = new StringBuilder();
    Json.quote(text, quoted);
    return quoted.toString();
  }
}
