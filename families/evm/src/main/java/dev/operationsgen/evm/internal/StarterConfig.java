package dev.operationsgen.evm.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.evm.internal.abi.Json;
import dev.operationsgen.evm.internal.input.Layout;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in the template of a first config. */
final class StarterConfig {
  private static final int WIDTH = 100;
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private StarterConfig() {}

  /** A Maven project gets no output folder, and so the plugin's own. */
  static String fill(String template, Layout layout, boolean isMavenProject) {
    String contracts =
        layout.contracts().stream()
            .map(
                keys ->
                    "  - "
                        + lines(keys, "    ").stripLeading()
                        + "\n    functions:\n      - name: \"*\"")
            .collect(joining("\n\n"));
    Map<String, String> slots =
        Map.of(
            "input",
            lines(layout.input(), "  "),
            "contracts",
            contracts + leftOut(layout),
            "comment_in_maven",
            isMavenProject ? "# " : "");
    return SLOT.matcher(template)
        .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1)))));
  }

  private static String leftOut(Layout layout) {
    StringBuilder comment = new StringBuilder();
    layout
        .leftOut()
        .forEach(
            (reason, names) -> {
              String line = "# Left out, as " + reason + ":";
              for (String name : names) {
                if (line.length() + name.length() > WIDTH) {
                  comment.append('\n').append(line);
                  line = "#  ";
                }
                line += " " + scalar(name);
              }
              comment.append('\n').append(line);
            });
    return comment.isEmpty() ? "" : "\n" + comment;
  }

  private static String lines(Map<String, String> keys, String indent) {
    return keys.entrySet().stream()
        .map(key -> indent + key.getKey() + ": " + scalar(key.getValue()))
        .collect(joining("\n"));
  }

  /** A JSON string is a YAML string too. */
  private static String scalar(String text) {
    if (text.matches("[A-Za-z_][\\w./-]*") && !text.equalsIgnoreCase("null")) {
      return text;
    }
    StringBuilder quoted = new StringBuilder();
    Json.quote(text, quoted);
    return quoted.toString();
  }
}
