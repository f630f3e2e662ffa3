package dev.operationsgen.runtime.solana.internal.borsh;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.BorshCodec;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.Function;

/** A codec's JSON, which only {@link CodedJson} reaches. Both ways throw {@link BadValue}. */
public abstract class Coded<T> {
  protected abstract JsonNode toJson(T value);

  /** Takes what reads a whole number from text, and throws {@link IllegalArgumentException}. */
  protected abstract T fromJson(JsonNode json, Function<String, BigInteger> numbers);

  /** Returns a struct's fields by name, and of any other type none. */
  protected Map<String, BorshCodec<?>> fieldCodecs() {
    return Map.of();
  }
}
