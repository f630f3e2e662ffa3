package dev.operationsgen.runtime.evm.internal.abi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/** How an ABI type is made up, for code that reads values which people have written. */
public sealed interface Shape {
  /** Any type without parts. */
  record Plain(Shaped<?> codec) implements Shape {}

  /** An enum, with its members in order. */
  record Choice(List<String> members) implements Shape {}

  /** The length is 0 where any will do. */
  record Array(Shaped<?> element, int length) implements Shape {}

  /** A struct or a list of parameters, by the names that they have in JSON. */
  record Tuple(Map<String, Shaped<?>> fields) implements Shape {}

  static Shape of(Shaped<?> codec) {
    return codec.shape();
  }

  /**
   * Reads a value from the JSON in which reports hold it.
   *
   * @throws IllegalArgumentException if it does not fit
   */
  static <T> T read(Shaped<T> codec, JsonNode json) {
    return codec.fromTree(json);
  }

  static <T> JsonNode write(Shaped<T> codec, T value) {
    return codec.toTree(value);
  }
}
