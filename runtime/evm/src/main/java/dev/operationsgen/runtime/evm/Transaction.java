package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;

/**
 * A write, ready for whoever will send it.
 *
 * @param to the contract
 * @param data the calldata
 * @param value the wei sent along
 */
public record Transaction(Address to, Bytes data, BigInteger value) {
  /** Rejects null, and a value outside uint256. */
  public Transaction {
    requireNonNull(to, "to");
    requireNonNull(data, "data");
    checkValue(value);
  }

  static BigInteger checkValue(BigInteger wei) {
    if (requireNonNull(wei, "value").signum() < 0 || wei.bitLength() > 256) {
      throw new IllegalArgumentException("value: " + wei + " is outside uint256");
    }
    return wei;
  }
}
