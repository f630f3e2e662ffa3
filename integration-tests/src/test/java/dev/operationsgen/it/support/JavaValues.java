package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.AbiValues;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds values of generated types from positional JSON, as a user would: by constructor or
 * builder.
 */
public final class JavaValues {
  private JavaValues() {}

  /** Builds the {@code A} or {@code R} of a function from its list of values. */
  public static Object parameters(Type type, JsonNode values) throws ReflectiveOperationException {
    return values.isEmpty() ? null : of(type, values.size() == 1 ? values.get(0) : values);
  }

  public static Object of(Type type, JsonNode json) throws ReflectiveOperationException {
    if (type instanceof ParameterizedType list) {
      List<Object> items = new ArrayList<>();
      for (JsonNode item : json) {
        items.add(of(list.getActualTypeArguments()[0], item));
      }
      return items;
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      return record(plain, json);
    } else if (plain.isEnum()) {
      return plain.getEnumConstants()[integer(json).intValueExact()];
    }
    return switch (plain.getSimpleName()) {
      case "boolean", "Boolean" -> json.booleanValue();
      case "int", "Integer" -> integer(json).intValueExact();
      case "long", "Long" -> integer(json).longValueExact();
      case "BigInteger" -> integer(json);
      case "BigDecimal" -> new BigDecimal(json.asText());
      case "Address" -> Address.of(json.asText());
      case "Bytes" -> Bytes.fromHex(json.asText());
      case "String" -> json.textValue();
      default -> throw new AssertionError("not in the type table: " + plain);
    };
  }

  private static BigInteger integer(JsonNode json) {
    return json.asText().contains("0x")
        ? new BigInteger(json.asText().replace("0x", ""), 16)
        : new BigInteger(json.asText());
  }

  /** Returns a value as text in which 1.50 and 1.5 are equal. */
  public static String printed(Object value) {
    return String.valueOf(value)
        .replaceAll("(\\.\\d*?)0+\\b", "$1")
        .replaceAll("(\\d)\\.(?!\\d)", "$1")
        .replaceAll("\\b0E-\\d+", "0");
  }

  private static Object record(Class<?> type, JsonNode json) throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    if (components.length == 1 && components[0].getType() == AbiValues.class) {
      return built(type, json);
    }
    assertWithMessage("the components of %s", type).that(components).hasLength(json.size());
    Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = of(components[i].getGenericType(), json.get(i));
    }
    return type.getConstructors()[0].newInstance(values);
  }

  /** The fixtures that are too wide for a constructor number their fields. */
  private static Object built(Class<?> type, JsonNode json) throws ReflectiveOperationException {
    Object builder = type.getMethod("builder").invoke(null);
    for (java.lang.reflect.Method setter : builder.getClass().getDeclaredMethods()) {
      if (setter.getParameterCount() == 1) {
        setter.invoke(
            builder,
            of(
                setter.getGenericParameterTypes()[0],
                json.get(Integer.parseInt(setter.getName().replaceAll("\\D", "")))));
      }
    }
    return builder.getClass().getMethod("build").invoke(builder);
  }
}
