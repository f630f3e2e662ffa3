package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.Definition;

/**
 * Something that can be done to a contract: one member of a generated class's {@code OPERATIONS}.
 */
public sealed interface ContractOperation
    permits ContractFunction, ContractConstructor, ContractEntryPoint {
  /** Returns the id, version and description that reports carry. */
  Definition definition();

  /** Returns an id such as {@code fee-quoter:update-prices}. */
  default String id() {
    return definition().id();
  }
}
