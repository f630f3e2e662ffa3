package dev.operationsgen.runtime.internal;

import java.util.regex.Pattern;

/** Keeps text from a contract or a node on one line, and from hiding or reordering other text. */
public final class Printable {
  private Printable() {}

  public static String of(String text) {
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              switch (Character.getType(c)) {
                case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR ->
                    out.append(String.format("\\u%04x", c));
                default -> out.appendCodePoint(c);
              }
            });
    return out.toString();
  }

  /** Like {@link #of}, cut to a length that suits a message. */
  public static String shortened(String text, int length) {
    return of(text.length() <= length ? text : text.substring(0, length) + "...");
  }

  /** Returns a Markdown code span, which nothing in the value can end. */
  public static String code(Object value) {
    String text = of(value.toString());
    int longest =
        Pattern.compile("`+")
            .matcher(text)
            .results()
            .mapToInt(run -> run.group().length())
            .max()
            .orElse(0);
    String fence = "`".repeat(longest + 1);
    // Markdown drops one space from both ends of a span.
    String pad = longest > 0 || text.isEmpty() || text.startsWith(" ") ? " " : "";
    return fence + pad + text + pad + fence;
  }
}
