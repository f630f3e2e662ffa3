package dev.operationsgen.runtime;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;

/**
 * The unsigned 64-bit number that names one chain across all families. In JSON it is a bare number.
 *
 * @param bits the number's 64 bits; negative for a selector above {@link Long#MAX_VALUE}
 */
public record ChainSelector(long bits) implements Comparable<ChainSelector> {
  /** Rejects 0, which names no chain. */
  public ChainSelector {
    if (bits == 0) {
      throw new IllegalArgumentException("0 is not a chain selector");
    }
  }

  /** Parses a decimal selector. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static ChainSelector of(String decimal) {
    try {
      return new ChainSelector(Long.parseUnsignedLong(decimal));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'" + decimal + "' is not a chain selector, which is an unsigned 64-bit number", e);
    }
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  private static ChainSelector fromJson(BigInteger number) {
    return of(number.toString());
  }

  /** Returns the selector as a positive number. */
  @JsonValue
  public BigInteger toBigInteger() {
    return new BigInteger(toString());
  }

  @Override
  public int compareTo(ChainSelector other) {
    return Long.compareUnsigned(bits, other.bits);
  }

  @Override
  public String toString() {
    return Long.toUnsignedString(bits);
  }
}
