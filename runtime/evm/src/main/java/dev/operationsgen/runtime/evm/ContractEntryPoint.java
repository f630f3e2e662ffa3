package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.TypeAndVersion;

/** A contract's {@code receive} or {@code fallback} function, which has no selector. Immutable. */
public final class ContractEntryPoint implements ContractOperation {
  private final Definition definition;
  final String name;
  final Access access;

  private ContractEntryPoint(Definition definition, String name, Access access) {
    this.definition = definition;
    this.name = name;
    this.access = access;
  }

  /** Defines an entry point. For generated code. */
  public static ContractEntryPoint of(
      TypeAndVersion contract, String id, String name, Access access) {
    return new ContractEntryPoint(
        new Definition(id, contract.version(), "Calls " + name + " on " + contract.type()),
        name,
        access);
  }

  @Override
  public Definition definition() {
    return definition;
  }

  @Override
  public String toString() {
    return name;
  }
}
