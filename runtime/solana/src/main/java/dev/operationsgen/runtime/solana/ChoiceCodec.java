package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import dev.operationsgen.runtime.solana.internal.borsh.Decoder;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An enum of Rust's. In JSON a variant without fields is its name, and any other {@code {"Name":
 * {...}}}.
 */
final class ChoiceCodec<T> extends BorshCodec<T> {
  private static final int MOST = 256;

  /** A variant without fields has a constant, and any other a struct. */
  private record Variant<V>(String name, @Nullable V constant, @Nullable BorshStruct<V> struct) {
    V read(Decoder in) {
      return struct == null ? requireNonNull(constant) : struct.read(in);
    }

    void write(Object value, Encoder out) {
      if (struct != null) {
        struct.write(struct.type.cast(value), out);
      }
    }

    JsonNode toJson(Object value) {
      return struct == null || struct.names().isEmpty()
          ? TextNode.valueOf(name)
          : JsonNodeFactory.instance
              .objectNode()
              .set(name, CodedJson.write(struct, struct.type.cast(value)));
    }

    V fromJson(JsonNode fields, Function<String, BigInteger> numbers) {
      if (struct == null && !fields.isEmpty()) {
        throw new BadValue("has no fields");
      }
      return struct == null ? requireNonNull(constant) : CodedJson.read(struct, fields, numbers);
    }

    long size() {
      return struct == null ? 0 : struct.leastSize();
    }
  }

  private final String type;
  private final List<Variant<? extends T>> variants;
  private final ToIntFunction<T> indexOf;
  private final long leastSize;

  private ChoiceCodec(
      Class<T> type, List<Variant<? extends T>> variants, ToIntFunction<T> indexOf) {
    if (variants.isEmpty() || variants.size() > MOST) {
      throw new IllegalArgumentException("an enum has 1 to 256 variants");
    }
    this.type = "variant of " + type.getSimpleName();
    this.variants = variants;
    this.indexOf = indexOf;
    this.leastSize = 1 + variants.stream().mapToLong(Variant::size).min().orElse(0);
  }

  static <E extends Enum<E>> BorshCodec<E> ofConstants(Class<E> type, List<String> names) {
    List<E> constants = List.of(type.getEnumConstants());
    return new ChoiceCodec<>(
        type,
        IntStream.range(0, names.size())
            .<Variant<? extends E>>mapToObj(
                i -> new Variant<>(names.get(i), constants.get(i), null))
            .toList(),
        constants::indexOf);
  }

  static <T> BorshCodec<T> ofVariants(
      Class<T> type, List<String> names, List<BorshStruct<? extends T>> structs) {
    List<Class<?>> classes = structs.stream().<Class<?>>map(struct -> struct.type).toList();
    return new ChoiceCodec<>(
        type,
        IntStream.range(0, names.size())
            .<Variant<? extends T>>mapToObj(i -> variant(names.get(i), structs.get(i)))
            .toList(),
        value -> classes.indexOf(value.getClass()));
  }

  private static <V> Variant<V> variant(String name, BorshStruct<V> struct) {
    return new Variant<>(name, null, struct);
  }

  @Override
  void write(T value, Encoder out) {
    int index = indexOf.applyAsInt(value);
    out.number(index, 1);
    variants.get(index).write(value, out);
  }

  @Override
  T read(Decoder in) {
    return variants.get(in.tag(1, variants.size(), type)).read(in);
  }

  @Override
  long leastSize() {
    return leastSize;
  }

  @Override
  boolean isFixed() {
    return variants.stream().allMatch(variant -> variant.size() == 0);
  }

  @Override
  protected JsonNode toJson(T value) {
    return variants.get(indexOf.applyAsInt(value)).toJson(value);
  }

  @Override
  protected T fromJson(JsonNode json, Function<String, BigInteger> numbers) {
    String name = json.isObject() && json.size() == 1 ? json.fieldNames().next() : json.asText();
    Variant<? extends T> variant =
        variants.stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadValue(
                        "must be one of "
                            + variants.stream().map(Variant::name).collect(joining(", "))));
    try {
      return variant.fromJson(
          json.isObject() ? json.path(name) : JsonNodeFactory.instance.objectNode(), numbers);
    } catch (BadValue e) {
      throw e.inField(name);
    }
  }
}
