package dev.operationsgen.core;

/**
 * A name in which {@code *} stands for any text and {@code ?} for one character.
 *
 * @param text the pattern as written
 */
public record NamePattern(String text) {
  /** Returns whether this has no wildcard, and so matches one name only. */
  public boolean isLiteral() {
    return text.indexOf('*') < 0 && text.indexOf('?') < 0;
  }

  /** Returns whether the whole name matches, case included. */
  public boolean matches(String name) {
    int inPattern = 0;
    int inName = 0;
    int afterStar = -1;
    int starEnd = 0;
    while (inName < name.length()) {
      boolean more = inPattern < text.length();
      if (more && text.charAt(inPattern) == '*') {
        afterStar = ++inPattern;
        starEnd = inName;
      } else if (more
          && (text.charAt(inPattern) == '?' || text.charAt(inPattern) == name.charAt(inName))) {
        inPattern++;
        inName++;
      } else if (afterStar >= 0) {
        inPattern = afterStar;
        inName = ++starEnd;
      } else {
        return false;
      }
    }
    return text.substring(inPattern).replace("*", "").isEmpty();
  }
}
