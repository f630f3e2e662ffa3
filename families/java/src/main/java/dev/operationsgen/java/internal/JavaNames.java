package dev.operationsgen.java.internal;

import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/**
 * What Java allows as a name. Generated names are promised to users, so these lists may never grow.
 */
public final class JavaNames {
  public static final Set<String> KEYWORDS =
      Set.of(
          "_",
          "abstract",
          "assert",
          "boolean",
          "break",
          "byte",
          "case",
          "catch",
          "char",
          "class",
          "const",
          "continue",
          "default",
          "do",
          "double",
          "else",
          "enum",
          "extends",
          "false",
          "final",
          "finally",
          "float",
          "for",
          "goto",
          "if",
          "implements",
          "import",
          "instanceof",
          "int",
          "interface",
          "long",
          "native",
          "new",
          "null",
          "package",
          "private",
          "protected",
          "public",
          "return",
          "short",
          "static",
          "strictfp",
          "super",
          "switch",
          "synchronized",
          "this",
          "throw",
          "throws",
          "transient",
          "true",
          "try",
          "void",
          "volatile",
          "while");

  public static final Set<String> NOT_FOR_TYPES =
      Set.of("permits", "record", "sealed", "var", "yield");

  public static final Set<String> NOT_FOR_COMPONENTS =
      Set.of(
          "clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait");

  private JavaNames() {}

  public static boolean isLegal(String name) {
    return Words.isIdentifier(name) && !KEYWORDS.contains(name);
  }

  public static String packageSegment(String name) {
    String segment = identifierParts(name);
    if (Words.isDigit(segment.charAt(0))) {
      return "_" + segment;
    }
    return KEYWORDS.contains(segment) || segment.equals("java") ? segment + "_" : segment;
  }

  /** A class named like the start of a package would hide that package from its own code. */
  public static String className(String contractName) {
    boolean taken =
        KEYWORDS.contains(contractName)
            || NOT_FOR_TYPES.contains(contractName)
            || Set.of("Builder", "java", "dev").contains(contractName);
    return taken ? contractName + "_" : contractName;
  }

  /**
   * Drops leading underscores, but for one before a digit; gives the fallback if nothing is left.
   */
  public static String clean(String name, String fallback) {
    String parts = identifierParts(name);
    int start = 0;
    while (start < parts.length() && parts.charAt(start) == '_') {
      start++;
    }
    if (start == parts.length()) {
      return fallback;
    }
    return Words.isDigit(parts.charAt(start))
        ? "_" + parts.substring(start)
        : parts.substring(start);
  }

  /** Spells out {@code $}, which in a type's name could clash with a nested class. */
  public static String withoutDollar(String name) {
    if (name.indexOf('$') < 0) {
      return name;
    }
    StringJoiner words = new StringJoiner("Dollar");
    for (String part : name.split("\\$", -1)) {
      words.add(words.length() == 0 && !name.startsWith("$") ? part : Words.pascal(part));
    }
    return words.toString();
  }

  public static String constant(String name) {
    return Words.snake(withoutDollar(name)).toUpperCase(Locale.ROOT);
  }

  private static String identifierParts(String name) {
    char[] chars = name.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Words.isIdentifierPart(chars[i]) ? chars[i] : '_';
    }
    return new String(chars);
  }
}
