package dev.operationsgen.runtime.solana.internal.borsh;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.BorshCodec;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A codec's JSON, which only this library's modules reach. Both ways throw {@link BadValue}. */
public abstract class Coded<T> {
  protected abstract JsonNode toJson(T value);

  /** Takes what reads a whole number from text, and throws {@link IllegalArgumentException}. */
  protected abstract T fromJson(JsonNode json, Function<String, BigInteger> numbers);

  /** Returns a struct's fields by name, and of any other type none. */
  protected Map<String, BorshCodec<?>> fieldCodecs() {
    return Map.of();
  }

  public static Map<String, BorshCodec<?>> fieldsOf(Coded<?> codec) {
    return codec.fieldCodecs();
  }

  public static <T> JsonNode write(Coded<T> codec, @Nullable T value) {
    return codec.toJson(present(value));
  }

  public static <T> T read(Coded<T> codec, JsonNode json, Function<String, BigInteger> numbers) {
    try {
      return codec.fromJson(json, numbers);
    } catch (IllegalArgumentException e) {
      throw new BadValue(String.valueOf(e.getMessage()));
    }
  }

  public static <T> T read(Coded<T> codec, JsonNode json) {
    return read(codec, json, Coded::decimal);
  }

  private static BigInteger decimal(String text) {
    if (!text.matches("-?(0|[1-9]\\d{0,99})")) {
      throw new BadValue("must be a whole number");
    }
    return new BigInteger(text);
  }

  public static <T> T present(@Nullable T value) {
    if (value == null) {
      throw new BadValue("is null");
    }
    return value;
  }
}
