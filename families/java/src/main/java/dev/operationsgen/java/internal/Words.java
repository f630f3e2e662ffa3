package dev.operationsgen.java.internal;

import java.util.Locale;

/** Changes the case of names, the same way in every locale. */
public final class Words {
  private Words() {}

  /** Puts {@code _} before a capital that follows or precedes a lower-case letter. */
  public static String snake(String name) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (isUpper(c)
          && i > 0
          && name.charAt(i - 1) != '_'
          && (isLower(name.charAt(i - 1))
              || (i + 1 < name.length() && isLower(name.charAt(i + 1))))) {
        out.append('_');
      }
      out.append(Character.toLowerCase(c));
    }
    return out.toString();
  }

  /** Gives {@code SetOCR3Configs}, {@code SteepTea} and {@code DomainSeparator}. */
  public static String pascal(String name) {
    StringBuilder out = new StringBuilder();
    boolean shouting = name.indexOf('_') >= 0 && name.equals(name.toUpperCase(Locale.ROOT));
    boolean wordStart = true;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c != '_') {
        out.append(wordStart ? Character.toUpperCase(c) : shouting ? Character.toLowerCase(c) : c);
      }
      wordStart = c == '_';
    }
    return out.toString();
  }

  /** Returns a name without its case and underscores, to compare it loosely. */
  public static String loose(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** Returns whether Solidity or Rust could have this name. */
  public static boolean isIdentifier(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (!isIdentifierPart(name.charAt(i))) {
        return false;
      }
    }
    return !name.isEmpty() && !isDigit(name.charAt(0));
  }

  public static boolean isIdentifierPart(char c) {
    return isLower(c) || isUpper(c) || isDigit(c) || c == '_' || c == '$';
  }

  public static boolean isLower(char c) {
    return c >= 'a' && c <= 'z';
  }

  public static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isUpper(char c) {
    return c >= 'A' && c <= 'Z';
  }
}
