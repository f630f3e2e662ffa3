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

  /** A type that Solidity code declares. */
  sealed interface Declared extends AbiType {
    /** Returns a name such as {@code IOnRamp.DestChainConfig}; old ABIs have none for a tuple. */
    String qualifiedName();

    /**
     * Returns a text that is equal for types that one Java type can stand for. The packages of
     * shared types are named after it, so its form may never change.
     */
    String identity();
  }

  /** A struct. */
  record Tuple(List<Parameter> components, String qualifiedName, String canonical, String identity)
      implements Declared {}

  /** An enum whose members are known. */
  record Enumeration(String qualifiedName, List<String> members) implements Declared {
    @Override
    public String canonical() {
      return "uint8";
    }

    @Override
    public String identity() {
      return "enum " + qualifiedName + "{" + String.join(",", members) + "}";
    }
  }

  /** A type that cannot be encoded, and why. */
  record Unsupported(String canonical, String reason) implements AbiType {}

  /** Returns what is left when all brackets are taken off. */
  default AbiType innermost() {
    return this instanceof ArrayOf array ? array.element().innermost() : this;
  }
}
