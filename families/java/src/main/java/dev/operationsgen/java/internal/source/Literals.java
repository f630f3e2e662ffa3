package dev.operationsgen.java.internal.source;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/** Writes text as Java literals, in ASCII, so that the source compiles under any encoding. */
public final class Literals {
  /** Below the 65,535 bytes that a string constant may have. */
  private static final int LONGEST_CONSTANT = 60_000;

  private static final String INDENT = "      ";

  private Literals() {}

  public static String string(String text) {
    StringBuilder out = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        out.append('\\').append(c);
      } else if (c < ' ') {
        // javac would read a Unicode escape of a line break as the break itself.
        out.append("\\0").append(c / 8).append(c % 8);
      } else if (c > '~') {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }

  /** Returns whether a text must be joined from several constants. */
  public static boolean isLong(String text) {
    return text.length() > LONGEST_CONSTANT;
  }

  /**
   * Returns one literal, or several separated by commas, for printable ASCII without quotes or
   * backslashes.
   */
  public static String hex(String text) {
    StringJoiner parts = new StringJoiner(",\n" + INDENT);
    for (String part : parts(text)) {
      parts.add('"' + part + '"');
    }
    return parts.toString();
  }

  /** Like {@link #hex}, as text blocks, for minified JSON in ASCII. */
  public static String json(String text) {
    StringJoiner parts = new StringJoiner(",\n" + INDENT);
    for (String part : parts(text)) {
      String lines = part.replace("\\", "\\\\").replace("\n", "\n" + INDENT);
      parts.add(
          "\"\"\"\n"
              + INDENT
              + lines
              + (part.endsWith("]") && !isLong(text) ? "" : "\\\n" + INDENT)
              + "\"\"\"");
    }
    return parts.toString();
  }

  private static List<String> parts(String text) {
    List<String> parts = new ArrayList<>();
    for (int start = 0; start < text.length(); start += LONGEST_CONSTANT) {
      parts.add(text.substring(start, Math.min(text.length(), start + LONGEST_CONSTANT)));
    }
    return parts;
  }
}
