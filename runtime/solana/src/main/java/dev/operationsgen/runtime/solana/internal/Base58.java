package dev.operationsgen.runtime.solana.internal;

import java.math.BigInteger;
import java.util.Optional;

/** Bitcoin's base 58, in which Solana writes keys, hashes and signatures. */
public final class Base58 {
  private static final String DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
  private static final BigInteger BASE = BigInteger.valueOf(DIGITS.length());

  /** Its time grows with the square of the length. No instruction's data is longer. */
  private static final int LONGEST = 16_000;

  private Base58() {}

  public static String encode(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (BigInteger rest = new BigInteger(1, bytes); rest.signum() > 0; ) {
      BigInteger[] parts = rest.divideAndRemainder(BASE);
      text.append(DIGITS.charAt(parts[1].intValue()));
      rest = parts[0];
    }
    for (int i = 0; i < bytes.length && bytes[i] == 0; i++) {
      text.append(DIGITS.charAt(0));
    }
    return text.reverse().toString();
  }

  /** Returns nothing if the text is not base 58. It may be a key, so no caller quotes it. */
  public static Optional<byte[]> decode(String text) {
    if (text.length() > LONGEST || !text.chars().allMatch(digit -> DIGITS.indexOf(digit) >= 0)) {
      return Optional.empty();
    }
    BigInteger number = BigInteger.ZERO;
    for (int i = 0; i < text.length(); i++) {
      number = number.multiply(BASE).add(BigInteger.valueOf(DIGITS.indexOf(text.charAt(i))));
    }
    int zeros = (int) text.chars().takeWhile(digit -> digit == DIGITS.charAt(0)).count();
    int size = (number.bitLength() + 7) / 8;
    byte[] signed = number.toByteArray();
    byte[] bytes = new byte[zeros + size];
    System.arraycopy(signed, signed.length - size, bytes, zeros, size);
    return Optional.of(bytes);
  }
}
