package dev.operationsgen.runtime.deployment.internal.input;

import dev.operationsgen.runtime.internal.Printable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whole numbers as people write them, and amounts of ether as they read them. */
public final class Amounts {
  private static final Pattern HEX = Pattern.compile("0x\\p{XDigit}{1,64}");
  private static final Pattern DECIMAL =
      Pattern.compile(
          "([-+]?(?:0|[1-9][0-9_]{0,120})(?:\\.[0-9_]{1,120})?(?:[eE][-+]?[0-9]{1,3})?) ?(wei|gwei|ether)?");

  private Amounts() {}

  /**
   * Reads {@code 1_000}, {@code 1e18}, {@code 2.5 ether}, {@code 3 gwei} or {@code 0xff}.
   *
   * @throws IllegalArgumentException if it is none of these, or has a fraction left
   */
  public static BigInteger parse(String text) {
    if (HEX.matcher(text).matches()) {
      return new BigInteger(text.substring(2), 16);
    }
    BigDecimal number =
        decimal(text)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "'"
                            + text
                            + "' is not a whole number without leading zeros, such as 1_000, 1e18 or 2.5 ether"));
    return exactly(number, text);
  }

  private static BigInteger exactly(BigDecimal number, String text) {
    if (!isWhole(number)) {
      throw new IllegalArgumentException(
          text + " is not a whole number, and nothing is rounded; write it in the smallest unit");
    }
    return number.toBigIntegerExact();
  }

  /** Like {@link #parse}, with the units {@code SOL} and {@code lamports} in place of ether's. */
  public static BigInteger parseOnSolana(String text) {
    String number = text.replaceFirst(" ?(SOL|lamports?)$", "");
    BigDecimal value =
        decimal(number)
            .filter(any -> !number.matches(".*[a-z]"))
            .map(found -> found.movePointRight(text.endsWith("SOL") ? 9 : 0))
            .or(
                () ->
                    HEX.matcher(text).matches()
                        ? Optional.of(new BigDecimal(parse(text)))
                        : Optional.empty())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "'"
                            + Printable.shortened(text, 44)
                            + "' is not a whole number without leading zeros, such as 1_000, 1e9 or 2.5 SOL"));
    return exactly(value, text);
  }

  /** Returns the value of a text that spells a whole number in decimals. */
  public static Optional<BigInteger> whole(String text) {
    return decimal(text).filter(Amounts::isWhole).map(BigDecimal::toBigIntegerExact);
  }

  private static boolean isWhole(BigDecimal number) {
    return number.stripTrailingZeros().scale() <= 0;
  }

  private static Optional<BigDecimal> decimal(String text) {
    Matcher parts = DECIMAL.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    int decimals = "ether".equals(parts.group(2)) ? 18 : "gwei".equals(parts.group(2)) ? 9 : 0;
    return Optional.of(new BigDecimal(parts.group(1).replace("_", "")).movePointRight(decimals));
  }

  public static String ether(BigInteger wei) {
    return new BigDecimal(wei, 18).stripTrailingZeros().toPlainString() + " ether";
  }

  /** Returns an estimate or a balance, to four digits or to whole ether. */
  public static String roughly(BigInteger wei) {
    int dropped = Math.min(18, Math.max(0, wei.toString().length() - 4));
    return ether(wei.subtract(wei.mod(BigInteger.TEN.pow(dropped))));
  }
}
