package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.internal.Printable;
import java.math.BigInteger;

/** Why a contract reverted. Each kind prints as a message shows it. */
public sealed interface RevertReason {
  /**
   * {@code Error(string)}, as {@code require} gives it.
   *
   * @param message the contract's text
   */
  record Message(String message) implements RevertReason {
    @Override
    public String toString() {
      return Printable.of(message);
    }
  }

  /**
   * {@code Panic(uint256)}, as a failed check of the compiler's gives it.
   *
   * @param code such as {@code 0x11}
   */
  record Panic(BigInteger code) implements RevertReason {
    /** Returns what the code stands for. */
    public String meaning() {
      return switch (code.bitLength() > 8 ? -1 : code.intValue()) {
        case 0x00 -> "generic compiler panic";
        case 0x01 -> "assertion failed";
        case 0x11 -> "arithmetic overflow or underflow";
        case 0x12 -> "division or modulo by zero";
        case 0x21 -> "value out of range for an enum";
        case 0x22 -> "badly encoded storage byte array";
        case 0x31 -> "pop on an empty array";
        case 0x32 -> "array index out of bounds";
        case 0x41 -> "too much memory allocated";
        case 0x51 -> "call of an uninitialised function variable";
        default -> "unknown panic code";
      };
    }

    @Override
    public String toString() {
      return String.format("Panic(0x%02x): %s", code, meaning());
    }
  }

  /**
   * A custom error of the contract, or of one that it has called.
   *
   * @param error a generated record, of the contract's sealed interface of errors
   * @param description such as {@code LimitExceeded(asked=12, limit=10)}
   */
  record Custom(Object error, String description) implements RevertReason {
    @Override
    public String toString() {
      return description;
    }
  }

  /**
   * Data that fits no known error, or none at all.
   *
   * @param data as the contract returned it
   */
  record Unknown(Bytes data) implements RevertReason {
    @Override
    public String toString() {
      return data.size() == 0
          ? "no reason given"
          : "unknown error " + Printable.shortened(data.toHex(), 1_000);
    }
  }
}
