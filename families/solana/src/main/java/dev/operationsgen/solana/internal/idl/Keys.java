package dev.operationsgen.solana.internal.idl;

import java.math.BigInteger;
import java.util.Optional;

/** Public keys as an IDL writes them. */
public final class Keys {
  private static final String DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
  private static final int SIZE = 32;

  private Keys() {}

  /** Returns the hex of a key, or nothing if the text is not 32 bytes in base 58. */
  public static Optional<String> toHex(String text) {
    if (!text.matches("[" + DIGITS + "]{32,44}")) {
      return Optional.empty();
    }
    BigInteger value = BigInteger.ZERO;
    for (int i = 0; i < text.length(); i++) {
      value =
          value
              .multiply(BigInteger.valueOf(DIGITS.length()))
              .add(BigInteger.valueOf(DIGITS.indexOf(text.charAt(i))));
    }
    int zeros = text.length() - text.replaceFirst("^1+", "").length();
    return zeros + (value.bitLength() + 7) / 8 == SIZE
        ? Optional.of(String.format("%064x", value))
        : Optional.empty();
  }
}
