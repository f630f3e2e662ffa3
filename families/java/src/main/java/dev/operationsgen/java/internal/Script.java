package dev.operationsgen.java.internal;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JavaScript or TypeScript file that only exports one literal. Nothing of it is run. */
public final class Script {
  private static final String NAME = "[\\w$]+";
  private static final String TYPE = "[\\w$.<>\\[\\]| ]+?";

  private static final Pattern BEFORE =
      Pattern.compile(
          ("\\s*+(?:(?:[\"']use strict[\"']|import\\b[^;\"'(]*+[\"'][^\"'\\n]*+[\"'])\\s*+;?\\s*+){0,50}"
                  + "(?:export\\s+default|export\\s*=|(?:module\\.)?exports(?:\\.NAME)?\\s*="
                  + "|(?:export\\s+)?(?:const|let|var)\\s+NAME\\s*(?::TYPE)?=)"
                  + "\\s*+(?:parseAbi\\s*\\(\\s*+)?(?=[\\[{])")
              .replace("NAME", NAME)
              .replace("TYPE", TYPE));

  private static final Pattern AFTER =
      Pattern.compile(
          ("(?:\\s*+(?:[);]|(?:as|satisfies)\\s+[\\w$.<>\\[\\]]++"
                  + "|(?:export\\s+default|export\\s*=|(?:module\\.)?exports(?:\\.NAME)?\\s*=)\\s*+(?:NAME|\\{[\\w$:,\\s]*+})"
                  + "|export\\s*+\\{[\\w$,\\s]*+}|export\\s+type\\s+NAME\\s*=\\s*typeof\\s+NAME)){0,20}\\s*+")
              .replace("NAME", NAME));

  private static final Pattern CAST = Pattern.compile("\\s++as\\s++(`[^`]*+`|[\\w$.]++)");

  private Script() {}

  /** Blanks out the comments of JavaScript, or of Solidity, which has the same. */
  public static String withoutComments(String text) {
    char[] chars = text.toCharArray();
    for (int at = 0; at < chars.length; ) {
      int end = endOfPiece(text, at);
      if (chars[at] == '/' && end > at + 1) {
        blank(chars, at, end);
      }
      at = end;
    }
    return new String(chars);
  }

  /** Returns the text with all but the literal blanked out, so that positions stay as they are. */
  public static String literalIn(String text, Path file) throws BadInput {
    String code = withoutComments(text);
    char[] chars = code.toCharArray();
    Matcher before = BEFORE.matcher(code);
    if (!before.lookingAt()) {
      throw refusal(code, code.length() - code.stripLeading().length(), file);
    }
    int end = before.end();
    int depth = 0;
    Matcher cast = CAST.matcher(code);
    do {
      depth += "[{".indexOf(chars[end]) >= 0 ? 1 : "]}".indexOf(chars[end]) >= 0 ? -1 : 0;
      end = endOfPiece(code, end);
      if (depth > 0
          && "]}\"'".indexOf(chars[end - 1]) >= 0
          && cast.region(end, chars.length).lookingAt()) {
        blank(chars, end, cast.end());
        end = cast.end();
      }
    } while (depth > 0 && end < chars.length);
    Matcher after = AFTER.matcher(code).region(end, chars.length);
    if (after.lookingAt() && after.end() < chars.length) {
      throw refusal(code, after.end(), file);
    }
    blank(chars, 0, before.end());
    blank(chars, end, chars.length);
    return new String(chars);
  }

  /** Returns where the comment, string or single character at a position ends. */
  private static int endOfPiece(String text, int at) {
    char first = text.charAt(at);
    if (text.startsWith("//", at) || text.startsWith("/*", at)) {
      String close = text.startsWith("//", at) ? "\n" : "*/";
      int end = text.indexOf(close, at + 2);
      return end < 0 ? text.length() : end + close.length();
    } else if (first == '"' || first == '\'') {
      int end = at + 1;
      while (end < text.length() && text.charAt(end) != first) {
        end += text.charAt(end) == '\\' ? 2 : 1;
      }
      return Math.min(text.length(), end + 1);
    }
    return at + 1;
  }

  private static void blank(char[] chars, int from, int to) {
    for (int i = from; i < to; i++) {
      chars[i] = chars[i] == '\n' ? '\n' : ' ';
    }
  }

  private static BadInput refusal(String code, int at, Path file) {
    return new BadInput(
        Positions.in(code, at, file),
        "the file does more than export one literal, and nothing is run; leave only 'export const abi = [...]' in it, or save the ABI as JSON");
  }
}
