package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.AbiType;

/** The Java type of a value, with the Solidity type that its codec needs. */
public sealed interface JavaType {
  /** A type from the type table. */
  record Plain(AbiType.Kind kind, String solidity) implements JavaType {}

  /**
   * An immutable list.
   *
   * @param length 0 for any length
   */
  record ListOf(JavaType element, int length) implements JavaType {}

  /**
   * A generated record or enum.
   *
   * @param name as the class spells it
   * @param imported the qualified name that it has to import for that; or empty
   */
  record Generated(String name, String imported) implements JavaType {}
}
