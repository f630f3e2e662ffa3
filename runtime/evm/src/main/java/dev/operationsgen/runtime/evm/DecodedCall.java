package dev.operationsgen.runtime.evm;

import java.util.Map;

/**
 * Calldata, traced back to its function and arguments. It prints like {@code setLimit(who=0x…,
 * limit=10)}. Immutable.
 *
 * @param <A> the function's arguments
 */
public final class DecodedCall<A> {
  private final ContractFunction<A, ?> function;
  private final A arguments;

  DecodedCall(ContractFunction<A, ?> function, Bytes calldata) {
    this.function = function;
    this.arguments = function.decodeCall(calldata);
  }

  /** Returns the function's constant. */
  public ContractFunction<A, ?> function() {
    return function;
  }

  /** Returns the arguments, or null for a function without inputs. */
  public A arguments() {
    return arguments;
  }

  /** Returns each argument's name and printed value, in order. Strings are quoted and escaped. */
  public Map<String, String> describeArguments() {
    return function.inputs.describeFields(arguments);
  }

  @Override
  public String toString() {
    return function.name() + function.inputs.describe(arguments);
  }
}
