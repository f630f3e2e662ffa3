package dev.operationsgen.runtime.evm.internal.abi;

import com.fasterxml.jackson.databind.JsonNode;

/** The side of an {@code AbiCodec} that only {@link Shape} reaches. */
public abstract class Shaped<T> {
  /** Returns the Solidity type. */
  public abstract String type();

  protected abstract Shape shape();

  protected abstract T fromTree(JsonNode json);

  protected abstract JsonNode toTree(T value);
}
