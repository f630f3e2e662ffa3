package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.abi.Parameterized;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import java.util.List;

/**
 * One function of a contract. It encodes and decodes with no chain at all. Immutable.
 *
 * @param <A> {@code Void} for no input, the input's type for one, a record for more
 * @param <R> likewise for the outputs
 */
public final class ContractFunction<A, R> extends Parameterized<A, R> implements ContractOperation {
  static final int SELECTOR_SIZE = 4;

  private final Definition definition;
  private final String signature;
  private final Bytes selector;
  private final String callName;
  private final String resultName;
  final AbiTuple<A> inputs;
  final AbiTuple<R> outputs;
  final Access access;
  private final boolean isRead;

  private ContractFunction(
      TypeAndVersion contract,
      String id,
      String signature,
      AbiTuple<A> inputs,
      AbiTuple<R> outputs,
      Access access,
      boolean isRead) {
    this.isRead = isRead;
    this.signature = signature;
    this.definition =
        new Definition(id, contract.version(), "Calls " + name() + " on " + contract.type());
    this.selector = selectorOf(signature);
    this.callName = "the calldata of " + contract.type() + "." + name();
    this.resultName = "the result of " + contract.type() + "." + name();
    this.inputs = inputs;
    this.outputs = outputs;
    this.access = access;
  }

  /** Defines a {@code view} or {@code pure} function. For generated code. */
  public static <A, R> ContractFunction<A, R> read(
      TypeAndVersion contract,
      String id,
      String signature,
      AbiTuple<A> inputs,
      AbiTuple<R> outputs) {
    return new ContractFunction<>(contract, id, signature, inputs, outputs, Access.anyone(), true);
  }

  /** Defines a function that changes state. For generated code. */
  public static <A, R> ContractFunction<A, R> write(
      TypeAndVersion contract,
      String id,
      String signature,
      AbiTuple<A> inputs,
      AbiTuple<R> outputs,
      Access access) {
    return new ContractFunction<>(contract, id, signature, inputs, outputs, access, false);
  }

  static Bytes selectorOf(String signature) {
    return Bytes.utf8(signature).keccak256().slice(0, SELECTOR_SIZE);
  }

  @Override
  public Definition definition() {
    return definition;
  }

  /** Returns the name that the ABI gives it. */
  public String name() {
    return signature.substring(0, signature.indexOf('('));
  }

  /** Returns a signature such as {@code transfer(address,uint256)}. */
  public String signature() {
    return signature;
  }

  /** Returns the four bytes with which its calldata starts. */
  public Bytes selector() {
    return selector;
  }

  /**
   * Returns the calldata; a function without inputs takes null.
   *
   * @throws IllegalArgumentException with the path of a value that is null, out of range or of the
   *     wrong length
   */
  public Bytes encodeCall(A arguments) {
    return inputs.encodeFields(selector, arguments);
  }

  /**
   * Returns the arguments in calldata.
   *
   * @throws AbiDecodingException if it is damaged or another function's
   */
  public A decodeCall(Bytes calldata) {
    if (!calldata.startsWith(selector)) {
      throw new AbiDecodingException(
          "cannot decode " + callName + ": it does not start with " + selector);
    }
    return inputs.decodeFields(calldata, SELECTOR_SIZE, callName);
  }

  /** Returns the bytes with which the contract would return a result. */
  public Bytes encodeResult(R result) {
    return outputs.encodeFields(Bytes.EMPTY, result);
  }

  /**
   * Returns the result in return data.
   *
   * @throws AbiDecodingException if it is damaged
   */
  public R decodeResult(Bytes returnData) {
    return outputs.decodeFields(returnData, 0, resultName);
  }

  @Override
  protected Parameters<A, R> parameters() {
    return new Parameters<>(inputs, isRead ? outputs : null, List.of(), List.of());
  }

  @Override
  public String toString() {
    return signature;
  }
}
