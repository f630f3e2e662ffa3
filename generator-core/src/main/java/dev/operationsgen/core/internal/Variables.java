package dev.operationsgen.core.internal;

import java.util.Map;

/** Replaces {@code ${NAME}} and {@code ${NAME:-default}}. A value is text and is never run. */
record Variables(Map<String, String> given, DiskInputs process) {
  /**
   * Returns the text with its variables replaced.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  String expand(String text) {
    StringBuilder out = new StringBuilder();
    int from = 0;
    for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", from)) {
      int end = closingBrace(text, start);
      out.append(text, from, start).append(value(text.substring(start + 2, end)));
      from = end + 1;
    }
    return out.append(text, from, text.length()).toString();
  }

  private static int closingBrace(String text, int start) {
    int depth = 0;
    for (int i = start; i < text.length() && depth < 16; i++) {
      if (text.startsWith("${", i)) {
        depth++;
      } else if (text.charAt(i) == '}' && --depth == 0) {
        return i;
      }
    }
    throw new IllegalArgumentException("'${' is not closed in '" + text + "'");
  }

  private String value(String reference) {
    int split = reference.indexOf(":-");
    String name = split < 0 ? reference : reference.substring(0, split);
    if (!name.matches("[A-Za-z_][A-Za-z0-9_.-]*")) {
      throw new IllegalArgumentException(
          "'${" + reference + "}' is not a variable; write ${NAME} or ${NAME:-default}");
    }
    String value = given.containsKey(name) ? given.get(name) : process.variable(name);
    if (split >= 0 && (value == null || value.isEmpty())) {
      return expand(reference.substring(split + 2));
    }
    if (value == null || value.isEmpty()) {
      throw new IllegalArgumentException(
          "variable "
              + name
              + " is not set; set it in the environment, with --var "
              + name
              + "=value or as a Maven property, or write ${"
              + name
              + ":-default}");
    }
    return value;
  }
}
