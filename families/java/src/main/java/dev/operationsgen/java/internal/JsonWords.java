package dev.operationsgen.java.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what is wrong with JSON in the words of somebody who writes it. */
public final class JsonWords {
  /** By a pattern for Jackson's message, whose groups the words may use. */
  private static final List<Map.Entry<String, String>> WORDS =
      List.of(
          Map.entry("end-of-input", "it ends too early, so it may have been cut short"),
          Map.entry("close marker '(.)': expected '(.)'", "'$1' stands where '$2' is due"),
          Map.entry("close marker '(.)'", "'$1' closes nothing"),
          Map.entry(
              "(?:Unrecognized|Non-standard) token '([^']*)'",
              "'$1' is not a value; text needs quotes, and nothing is run"),
          Map.entry("expecting comma", "a comma or a closing bracket is missing before this"),
          Map.entry("expecting a colon", "a colon is missing before this"),
          Map.entry(
              "Illegal unquoted character",
              "a text has a line break or a control character; its closing quote may be missing"),
          Map.entry("escape", "a backslash in a text must be doubled"),
          Map.entry("numeric value", "this is not a number; hex needs quotes"),
          Map.entry("character \\('(.)'", "'$1' cannot stand here"));

  private JsonWords() {}

  public static String of(JsonProcessingException failure) {
    String said = failure.getOriginalMessage();
    if (failure instanceof StreamConstraintsException) {
      return said.contains("nesting")
          ? "the JSON is nested deeper than the limit of " + JsonLimits.DEPTH + " levels"
          : said.contains("String")
              ? "a text in the JSON is longer than the limit of "
                  + JsonLimits.STRING_CHARS
                  + " characters"
              : "a number or a key in the JSON is longer than its limit";
    }
    for (Map.Entry<String, String> words : WORDS) {
      Matcher found = Pattern.compile("(?s).*?" + words.getKey() + ".*").matcher(said);
      if (found.matches()) {
        return "invalid JSON: " + found.replaceFirst(words.getValue());
      }
    }
    return "invalid JSON: this character cannot stand here";
  }
}
