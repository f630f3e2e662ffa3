package dev.operationsgen.core.internal;

import java.util.HexFormat;

/** Makes text from an input safe to print on one line. */
public final class Printable {
  private static final int LONGEST = 2_000;

  private Printable() {}

  public static String of(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < Math.min(text.length(), LONGEST); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT) {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    return text.length() > LONGEST ? out + "..." : out.toString();
  }
}
