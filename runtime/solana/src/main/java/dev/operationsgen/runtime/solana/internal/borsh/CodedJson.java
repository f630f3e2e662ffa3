package dev.operationsgen.runtime.solana.internal.borsh;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.BorshCodec;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes a codec's values as JSON. */
public final class CodedJson {
  private CodedJson() {}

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
    return read(codec, json, CodedJson::decimal);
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
