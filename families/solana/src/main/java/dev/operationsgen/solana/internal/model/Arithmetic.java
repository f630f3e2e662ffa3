package dev.operationsgen.solana.internal.model;

import dev.operationsgen.java.internal.Words;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out a whole number that an IDL gives as Rust's source, such as {@code 30 * 1_024}. */
final class Arithmetic {
  private static final String TYPE = "[ui](?:8|16|32|64|128|size)";
  private static final Pattern TOKEN =
      Pattern.compile(TYPE + "\\s*::\\s*M(?:AX|IN)|\\w+|<<|>>|\\.\\s*pow|\\S");
  private static final Pattern NUMBER =
      Pattern.compile("(?:0x([0-9a-fA-F]+)|0b([01]+)|(\\d+))(?:" + TYPE + ")?");
  private static final List<List<String>> LOOSEST_FIRST =
      List.of(List.of("<<", ">>"), List.of("+", "-"), List.of("*", "/", "%"));
  private static final int MOST_TOKENS = 200;
  private static final int MOST_BITS = 256;

  private final Deque<String> tokens = new ArrayDeque<>();
  private final Map<String, BigInteger> known;

  private Arithmetic(Map<String, BigInteger> known) {
    this.known = known;
  }

  /** Takes the constants before it, by name. A cast may cut a value, so it is not worked out. */
  static Optional<BigInteger> of(String source, Map<String, BigInteger> known) {
    Arithmetic reader = new Arithmetic(known);
    for (Matcher token = TOKEN.matcher(source); token.find(); ) {
      reader.tokens.add(token.group().replaceAll("\\s", ""));
    }
    try {
      return reader.tokens.size() > MOST_TOKENS
          ? Optional.empty()
          : Optional.of(reader.level(0)).filter(value -> reader.tokens.isEmpty());
    } catch (ArithmeticException | NoSuchElementException e) {
      return Optional.empty();
    }
  }

  private BigInteger level(int level) {
    if (level == LOOSEST_FIRST.size()) {
      return term();
    }
    BigInteger value = level(level + 1);
    while (!tokens.isEmpty() && LOOSEST_FIRST.get(level).contains(tokens.element())) {
      String operator = tokens.remove();
      BigInteger other = level(level + 1);
      value =
          switch (operator) {
            case "<<" -> value.shiftLeft(small(other));
            case ">>" -> value.shiftRight(small(other));
            case "+" -> value.add(other);
            case "-" -> value.subtract(other);
            case "*" -> value.multiply(other);
            case "/" -> value.divide(other);
            default -> value.remainder(other);
          };
    }
    return value;
  }

  private static int small(BigInteger value) {
    if (value.signum() < 0 || value.intValueExact() > MOST_BITS) {
      throw new ArithmeticException();
    }
    return value.intValue();
  }

  private BigInteger term() {
    String token = tokens.remove();
    if (token.equals("-")) {
      return term().negate();
    }
    BigInteger value = token.equals("(") ? closed(level(0)) : atom(token);
    if (".pow".equals(tokens.peek())) {
      tokens.remove();
      expect("(");
      value = value.pow(small(closed(level(0))));
    }
    if (value.bitLength() > MOST_BITS) {
      throw new ArithmeticException();
    }
    return value;
  }

  private BigInteger closed(BigInteger value) {
    expect(")");
    return value;
  }

  private void expect(String token) {
    if (!tokens.remove().equals(token)) {
      throw new NoSuchElementException();
    }
  }

  private BigInteger atom(String token) {
    Matcher number = NUMBER.matcher(token.replace("_", ""));
    if (Words.isDigit(token.charAt(0)) && number.matches()) {
      return number.group(1) != null
          ? new BigInteger(number.group(1), 16)
          : number.group(2) != null
              ? new BigInteger(number.group(2), 2)
              : new BigInteger(number.group(3));
    } else if (token.matches(TYPE + "::M(AX|IN)")) {
      return bound(
          token.substring(0, token.indexOf(':')).replace("size", "64"), token.endsWith("MAX"));
    }
    return Optional.ofNullable(known.get(token)).orElseThrow();
  }

  /** Returns the largest or the least value of a type such as {@code u64}. */
  static BigInteger bound(String type, boolean isLargest) {
    boolean isSigned = type.startsWith("i");
    BigInteger beyond =
        BigInteger.ONE.shiftLeft(Integer.parseInt(type.substring(1)) - (isSigned ? 1 : 0));
    return isLargest
        ? beyond.subtract(BigInteger.ONE)
        : isSigned ? beyond.negate() : BigInteger.ZERO;
  }
}
