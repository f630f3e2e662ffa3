package dev.operationsgen.runtime.evm;

import java.util.Optional;

/**
 * One custom error of a contract. Immutable.
 *
 * @param <E> its record
 */
public final class ContractError<E> {
  private final String signature;
  private final Bytes selector;
  private final AbiTuple<E> fields;

  private ContractError(String signature, AbiTuple<E> fields) {
    this.signature = signature;
    this.selector = ContractFunction.selectorOf(signature);
    this.fields = fields;
  }

  /** Defines an error. For generated code. */
  public static <E> ContractError<E> of(String signature, AbiTuple<E> fields) {
    return new ContractError<>(signature, fields);
  }

  /** Returns a signature such as {@code LimitExceeded(uint256,uint256)}. */
  public String signature() {
    return signature;
  }

  /** Returns the four bytes with which its revert data starts. */
  public Bytes selector() {
    return selector;
  }

  /** Returns the error in revert data, or nothing if that is another error's or damaged. */
  public Optional<E> decode(Bytes revertData) {
    try {
      return revertData.startsWith(selector)
          ? Optional.of(fields.decodeFields(revertData, ContractFunction.SELECTOR_SIZE, signature))
          : Optional.empty();
    } catch (AbiDecodingException e) {
      return Optional.empty();
    }
  }

  Optional<RevertReason> reason(Bytes revertData) {
    String name = signature.substring(0, signature.indexOf('('));
    return decode(revertData)
        .map(error -> new RevertReason.Custom(error, name + fields.describe(error)));
  }

  @Override
  public String toString() {
    return signature;
  }
}
