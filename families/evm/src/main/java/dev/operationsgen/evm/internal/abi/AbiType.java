package dev.operationsgen.evm.internal.abi;

import java.util.List;

/** A Solidity type. */
public sealed interface AbiType {
  /** Returns the type as a signature spells it. */
  String canonical();

  /** The groups of types that share a Java type. */
  enum Kind {
    BOOL,
    ADDRESS,
    STRING,
    BYTES,
    SMALL_INTEGER,
    LONG_INTEGER,
    BIG_INTEGER,
    DECIMAL
  }

  /** A type that has no parts. */
  record Elementary(String canonical, Kind kind) implements AbiType {
    public boolean isDynamic() {
      return canonical.equals("string") || canonical.equals("bytes");
    }
  }

  /**
   * An array.
   *
   * @param length 0 for any length
   */
  record ArrayOf(AbiType element, int length) implements AbiType {
    @Override
    public String canonical() {
      return element.canonical() + (length == 0 ? "[]" : "[" + length + "]");
    }
  }

  /**
   * A struct.
   *
   * @param structName such as {@code IOnRamp.DestChainConfig}; empty in old ABIs
   * @param identity equal for tuples that one record can stand for
   */
  record Tuple(List<Parameter> components, String structName, String canonical, String identity)
      implements AbiType {}

  /** A type that cannot be encoded, and why. */
  record Unsupported(String canonical, String reason) implements AbiType {}

  /** Returns what is left when all brackets are taken off. */
  default AbiType innermost() {
    return this instanceof ArrayOf array ? array.element().innermost() : this;
  }
}
