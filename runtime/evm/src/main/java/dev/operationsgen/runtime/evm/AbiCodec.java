package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.evm.internal.abi.Shaped;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Converts between one Solidity type and its Java type. Generated code builds its codecs from the
 * factories here. Immutable.
 *
 * @param <T> the Java type
 */
public abstract class AbiCodec<T> extends Shaped<T> {
  private static final int MAX_HEAD_SIZE = 1 << 28;

  private final String type;
  private final Class<?> javaType;
  private final boolean dynamic;
  private final int headSize;

  AbiCodec(String type, Class<?> javaType, boolean dynamic, long staticSize) {
    if (staticSize > MAX_HEAD_SIZE) {
      throw new IllegalArgumentException(type + " is too large to encode");
    }
    this.type = type;
    this.javaType = javaType;
    this.dynamic = dynamic;
    this.headSize = dynamic ? Encoder.WORD : (int) staticSize;
  }

  /** Returns the codec of {@code bool}. */
  public static AbiCodec<Boolean> bool() {
    return new BoolCodec();
  }

  /** Returns the codec of {@code address}. */
  public static AbiCodec<Address> address() {
    return new AddressCodec();
  }

  /** Returns the codec of {@code string}. */
  public static AbiCodec<String> string() {
    return new StringCodec();
  }

  /** Returns the codec of {@code bytes}, {@code bytes1} to {@code bytes32}, or {@code function}. */
  public static AbiCodec<Bytes> bytes(String type) {
    return new BytesCodec(type);
  }

  /** Returns the codec of {@code int8} to {@code int32}, or {@code uint8} to {@code uint24}. */
  public static AbiCodec<Integer> smallInteger(String type) {
    return new IntegerCodec<>(type, Integer.class, BigInteger::intValueExact);
  }

  /** Returns the codec of {@code int40} to {@code int64}, or {@code uint32} to {@code uint56}. */
  public static AbiCodec<Long> longInteger(String type) {
    return new IntegerCodec<>(type, Long.class, BigInteger::longValueExact);
  }

  /** Returns the codec of a wider integer type. */
  public static AbiCodec<BigInteger> bigInteger(String type) {
    return new IntegerCodec<>(type, BigInteger.class, Function.identity());
  }

  /** Returns the codec of a type such as {@code fixed128x18}. */
  public static AbiCodec<BigDecimal> decimal(String type) {
    return new DecimalCodec(type);
  }

  /** Returns the codec of an enum, given the names that its members have in Solidity. */
  public static <E extends Enum<E>> AbiCodec<E> enumeration(Class<E> type, String... members) {
    return new EnumCodec<>(type, List.of(members));
  }

  /** Returns the codec of {@code T[]}. */
  public final AbiCodec<List<T>> array() {
    return new ArrayCodec<>(this, ArrayCodec.ANY_LENGTH);
  }

  /** Returns the codec of {@code T[length]}. */
  public final AbiCodec<List<T>> array(int length) {
    if (length < 1) {
      throw new IllegalArgumentException("a fixed array needs at least one element");
    }
    return new ArrayCodec<>(this, length);
  }

  /** Returns the Solidity type, as it stands in a signature. */
  @Override
  public final String type() {
    return type;
  }

  /** Returns what Solidity's {@code abi.encode(value)} does. */
  public final Bytes encode(T value) {
    return AbiTuple.single("value", this).encodeFields(Bytes.EMPTY, value);
  }

  /**
   * Returns what Solidity's {@code abi.decode(data, (T))} does.
   *
   * @throws AbiDecodingException if the data is damaged
   */
  public final T decode(Bytes data) {
    return AbiTuple.single("value", this).decodeFields(data, 0, type);
  }

  @Override
  protected Shape shape() {
    return new Shape.Plain(this);
  }

  @Override
  protected final T fromTree(JsonNode json) {
    return AbiJson.fromTree(this, json);
  }

  @Override
  protected final JsonNode toTree(T value) {
    return AbiJson.toTree(this, value);
  }

  final boolean isDynamic() {
    return dynamic;
  }

  final int headSize() {
    return headSize;
  }

  /** Writes one member of a tuple or array that starts at {@code base}. */
  final void writeMember(@Nullable Object value, Encoder out, int base, int head) {
    if (dynamic) {
      out.putCount(head, out.size() - base);
    }
    write(cast(value), out, head);
  }

  final T readMember(Decoder in, int base, int head) {
    return read(in, dynamic ? base + in.count(head) : head);
  }

  @SuppressWarnings("unchecked") // Checked against the erased type; elements are checked in turn.
  final T cast(@Nullable Object value) {
    if (value == null) {
      throw new BadValue("null is not a value of " + shortType());
    }
    if (!javaType.isInstance(value)) {
      throw new BadValue(
          "a " + value.getClass().getSimpleName() + " is not a value of " + shortType());
    }
    return (T) value;
  }

  final BadValue wrongJson(String expected, JsonParser json) {
    JsonToken token = json.currentToken();
    String found =
        switch (token == null ? JsonToken.NOT_AVAILABLE : token) {
          case VALUE_NULL -> "null";
          case VALUE_NUMBER_FLOAT -> "a number with a fraction or exponent";
          case VALUE_NUMBER_INT -> "a number";
          case VALUE_STRING -> "text";
          case VALUE_TRUE, VALUE_FALSE -> "a boolean";
          case START_ARRAY -> "a list";
          case START_OBJECT -> "an object";
          default -> "something else";
        };
    return new BadValue(shortType() + " needs " + expected + ", not " + found);
  }

  /** Reads a JSON string through a parser that throws {@link IllegalArgumentException}. */
  final T parseText(JsonParser json, String expected, Function<String, T> parser)
      throws IOException {
    if (json.currentToken() != JsonToken.VALUE_STRING) {
      throw wrongJson(expected, json);
    }
    try {
      return parser.apply(json.getText());
    } catch (IllegalArgumentException e) {
      throw new BadValue(String.valueOf(e.getMessage()));
    }
  }

  private String shortType() {
    return type.startsWith("(") ? "tuple" + type.substring(type.lastIndexOf(')') + 1) : type;
  }

  /** A static value fills the reserved bytes at {@code at}; a dynamic one appends itself. */
  abstract void write(T value, Encoder out, int at);

  abstract T read(Decoder in, int at);

  abstract void writeJson(T value, JsonGenerator json) throws IOException;

  /** Reads the value that starts at the current token, and stops on its last. */
  abstract T readJson(JsonParser json) throws IOException;

  /** Returns a value as a message shows it. */
  String describe(T value) {
    return String.valueOf(value);
  }
}
