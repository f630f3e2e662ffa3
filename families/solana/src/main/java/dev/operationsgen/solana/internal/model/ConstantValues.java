package dev.operationsgen.solana.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.solana.internal.idl.Idl;
import dev.operationsgen.solana.internal.idl.Keys;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the values of an IDL's constants, which are Rust's source or what its {@code Debug} prints.
 */
final class ConstantValues {
  private static final int MOST_ITEMS = 256;
  private static final Pattern QUOTED = Pattern.compile("[*&\\s]*b?\"(.*)\"", Pattern.DOTALL);
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:u\\{(\\p{XDigit}{1,5})}|x([0-7]\\p{XDigit})|([nrt0\\\\'\"]))");
  private static final Pattern KEY =
      Pattern.compile("(?:[\\w:\\s]*pubkey\\s*!\\s*\\(\\s*\")?(\\w+)(?:\"\\s*\\))?");

  private final Map<String, BigInteger> numbers = new HashMap<>();

  /**
   * Returns one text, or one for each item of a list: a number, a boolean, a string, a key in base
   * 58, or bytes in hex.
   */
  Optional<List<String>> of(Idl.Constant constant, Shape shape) {
    String source = constant.value().strip();
    if (shape instanceof Shape.Items list
        && list.element() instanceof Shape.Scalar element
        && element.kind() != Shape.Kind.STRING) {
      return items(source, element)
          .filter(
              items ->
                  items.size() <= MOST_ITEMS
                      && (list.length() < 0 || list.length() == items.size()));
    } else if (shape instanceof Shape.Raw raw) {
      return bytes(source)
          .filter(hex -> raw.length() < 0 || hex.length() == 2 * raw.length())
          .map(List::of);
    }
    Optional<String> value =
        shape instanceof Shape.Scalar scalar ? scalar(source, scalar) : Optional.empty();
    value
        .filter(
            text ->
                text.equals(Arithmetic.of(source, numbers).map(BigInteger::toString).orElse(null)))
        .ifPresent(text -> numbers.put(constant.name(), new BigInteger(text)));
    return value.map(List::of);
  }

  private Optional<String> scalar(String source, Shape.Scalar type) {
    return switch (type.kind()) {
      case BOOL -> Optional.of(source).filter(text -> text.matches("true|false"));
      case STRING -> text(source);
      case KEY ->
          Optional.of(KEY.matcher(source))
              .filter(Matcher::matches)
              .map(key -> key.group(1))
              .filter(key -> Keys.toHex(key).isPresent());
      case FLOAT, DOUBLE ->
          Optional.of(source.replaceAll("[_\\s]|f(32|64)$", ""))
              .filter(text -> text.matches("-?\\d+(\\.\\d*)?([eE][-+]?\\d+)?"))
              .map(
                  text ->
                      type.kind() == Shape.Kind.FLOAT
                          ? Float.toString(Float.parseFloat(text))
                          : text)
              .filter(text -> Double.isFinite(Double.parseDouble(text)))
              .map(
                  text ->
                      Double.parseDouble(text) == 0 ? text.replaceFirst("[^-].*", "0.0") : text);
      case SMALL_INTEGER, LONG_INTEGER, BIG_INTEGER ->
          Arithmetic.of(source, numbers)
              .filter(
                  value ->
                      value.compareTo(Arithmetic.bound(type.name(), true)) <= 0
                          && value.compareTo(Arithmetic.bound(type.name(), false)) >= 0)
              .map(BigInteger::toString);
    };
  }

  private Optional<List<String>> items(String source, Shape.Scalar element) {
    String list = source.replaceFirst("^&\\s*", "");
    if (!list.startsWith("[") || !list.endsWith("]")) {
      return Optional.empty();
    }
    List<Optional<String>> items =
        Stream.of(list.substring(1, list.length() - 1).split(",", -1))
            .filter(item -> !item.isBlank())
            .map(item -> scalar(item.strip(), element))
            .toList();
    return items.contains(Optional.<String>empty())
        ? Optional.empty()
        : Optional.of(items.stream().map(Optional::orElseThrow).toList());
  }

  private Optional<String> bytes(String source) {
    return text(source)
        .map(text -> HexFormat.of().formatHex(text.getBytes(UTF_8)))
        .or(
            () ->
                items(source, Shape.Scalar.named("u8").orElseThrow())
                    .map(
                        items ->
                            items.stream()
                                .map(
                                    item ->
                                        HexFormat.of().toHexDigits((byte) Integer.parseInt(item)))
                                .collect(joining())));
  }

  private static Optional<String> text(String source) {
    return Optional.of(QUOTED.matcher(source))
        .filter(Matcher::matches)
        .map(quoted -> quoted.group(1))
        .filter(
            inner ->
                ESCAPE
                    .matcher(inner)
                    .replaceAll("")
                    .chars()
                    .noneMatch(left -> left == '\\' || left == '"'))
        .map(
            inner ->
                ESCAPE
                    .matcher(inner)
                    .replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape))));
  }

  private static String unescaped(MatchResult escape) {
    return escape.group(3) != null
        ? ("\\" + escape.group(3)).translateEscapes()
        : Character.toString(
            Integer.parseInt(Objects.requireNonNullElse(escape.group(1), escape.group(2)), 16));
  }
}
