package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.abi.Parameterized;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import java.util.List;

/**
 * How a contract is deployed. Immutable.
 *
 * @param <A> {@code Void} for no argument, the argument's type for one, a record for more
 */
public final class ContractConstructor<A> extends Parameterized<A, Void>
    implements ContractOperation {
  private final Definition definition;
  final Bytecode bytecode;
  final AbiTuple<A> inputs;
  final List<TypeAndVersion> types;

  private ContractConstructor(
      Definition definition, Bytecode bytecode, AbiTuple<A> inputs, List<TypeAndVersion> types) {
    this.definition = definition;
    this.bytecode = bytecode;
    this.inputs = inputs;
    this.types = types;
  }

  /** Defines a constructor. For generated code. */
  public static <A> ContractConstructor<A> of(
      TypeAndVersion contract, String id, String bytecode, AbiTuple<A> inputs) {
    Definition definition = new Definition(id, contract.version(), "Deploys " + contract.type());
    return new ContractConstructor<>(
        definition, new Bytecode(bytecode, List.of()), inputs, List.of(contract));
  }

  /** Returns a copy that deploys under these types in place of its own. For generated code. */
  public ContractConstructor<A> withTypes(TypeAndVersion... deployedAs) {
    return new ContractConstructor<>(definition, bytecode, inputs, List.of(deployedAs));
  }

  /**
   * Returns a copy that knows the full names of the libraries that it needs. For generated code.
   */
  public ContractConstructor<A> withLibraryNames(String... names) {
    return new ContractConstructor<>(
        definition, new Bytecode(bytecode.text(), List.of(names)), inputs, types);
  }

  @Override
  public Definition definition() {
    return definition;
  }

  /**
   * Returns the bytecode followed by the encoded arguments, as a factory contract needs it.
   *
   * @throws IllegalStateException if the bytecode needs a library
   */
  public Bytes initCode(A arguments) {
    return inputs.encodeFields(bytecode.toBytes(), arguments);
  }

  @Override
  protected Parameters<A, Void> parameters() {
    return new Parameters<>(inputs, null, types, bytecode.needed());
  }

  @Override
  public String toString() {
    return "constructor" + inputs.type();
  }
}
