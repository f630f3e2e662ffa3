package dev.operationsgen.runtime.deployment.internal.calls;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where a variable stands in a TOML text, and so how its value is written to stay one value. */
enum TomlText {
  VALUE(""),
  MULTI_LINE_BASIC("\"\"\""),
  MULTI_LINE_LITERAL("'''"),
  BASIC("\""),
  LITERAL("'"),
  COMMENT("#");

  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x1f\\x7f]");

  private static final Pattern FRACTION =
      Pattern.compile("-?(0|[1-9](_?\\d){0,40})(\\.\\d{1,40})?([eE]-?\\d{1,3})?");

  private final String opening;

  TomlText(String opening) {
    this.opening = opening;
  }

  /** How many characters to pass, and what follows them. */
  record Move(int length, TomlText next) {}

  Move moveAt(String text, int index) {
    if (this == VALUE) {
      return Stream.of(values())
          .filter(kind -> kind != VALUE && text.startsWith(kind.opening, index))
          .findFirst()
          .map(kind -> new Move(kind.opening.length(), kind))
          .orElse(new Move(1, VALUE));
    } else if (opening.length() == 1 && text.charAt(index) == '\n') {
      return new Move(1, VALUE);
    } else if (opening.startsWith("\"") && text.charAt(index) == '\\') {
      return new Move(Math.min(2, text.length() - index), this);
    } else if (this == COMMENT || !text.startsWith(opening, index)) {
      return new Move(1, this);
    }
    // The closing quotes of a multi-line string are the last three of up to five.
    boolean isFollowed = opening.length() > 1 && text.startsWith(opening, index + 1);
    return isFollowed ? new Move(1, this) : new Move(opening.length(), VALUE);
  }

  /** The result is always one line, so that errors keep the file's line numbers. */
  String write(Expr value, UnaryOperator<String> variables) {
    if (value instanceof Expr.Late late) {
      return writeTexts(List.of(late.resolve(variables).text()), false);
    } else if (value instanceof Expr.Wrong) {
      throw new Problems.Gathered();
    } else if (value instanceof Expr.Scalar scalar) {
      if (scalar.isBlank()) {
        throw new IllegalArgumentException("TOML has no blank value");
      }
      return this == VALUE ? typed(scalar) : inString(scalar.text());
    }
    requireWholeValue();
    if (value instanceof Expr.Items list) {
      return list.items().stream()
          .map(item -> write(item, variables))
          .collect(joining(", ", "[", "]"));
    }
    return new TreeMap<>(((Expr.Fields) value).fields())
        .entrySet().stream()
            .map(field -> quoted(field.getKey()) + " = " + write(field.getValue(), variables))
            .collect(joining(", ", "{", "}"));
  }

  /** Writes one text or a list of them, of which none is taken for a number. */
  String writeTexts(List<String> texts, boolean isList) {
    if (isList) {
      requireWholeValue();
      return texts.stream().map(TomlText::quoted).collect(joining(", ", "[", "]"));
    }
    return this == VALUE ? quoted(texts.get(0)) : inString(texts.get(0));
  }

  private void requireWholeValue() {
    if (this != VALUE) {
      throw new IllegalArgumentException(
          "a list or a map cannot stand inside a text; take the quotes away");
    }
  }

  private static String typed(Expr.Scalar scalar) {
    String text = scalar.text();
    if (text.matches("true|false|-?(0|[1-9]\\d*)\\.\\d+") || scalar.json().isBoolean()) {
      return text.toLowerCase(Locale.ROOT);
    }
    // TOML has no larger integers, and Chainlink's specs take such amounts as their digits in
    // quotes.
    return Amounts.whole(text)
        .map(
            number ->
                number.bitLength() < Long.SIZE ? number.toString() : quoted(number.toString()))
        .orElseGet(() -> FRACTION.matcher(text).matches() ? text : quoted(text));
  }

  private static String quoted(String text) {
    return '"' + BASIC.inString(text) + '"';
  }

  private String inString(String text) {
    if (opening.startsWith("\"")) {
      return CONTROL
          .matcher(text.replace("\\", "\\\\").replace("\"", "\\\""))
          .replaceAll(found -> "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    } else if (text.contains("'") || CONTROL.matcher(text).find()) {
      throw new IllegalArgumentException(
          "its value has a ' or a control character, which single quotes cannot hold; use double quotes");
    }
    return text;
  }
}
