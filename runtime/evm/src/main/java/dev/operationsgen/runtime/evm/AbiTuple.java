package dev.operationsgen.runtime.evm;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.evm.internal.abi.Shaped;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The codec of a struct, or of the parameters of a function, event or error. Immutable.
 *
 * @param <T> a record; or, for parameters, the type of the only one, or {@code Void} for none
 */
public final class AbiTuple<T> extends AbiCodec<T> {
  private static final AbiTuple<Void> NONE =
      new AbiTuple<>(Void.class, List.of(), values -> null, false);

  /** One component. */
  record Field<T>(String name, AbiCodec<?> codec, Function<T, ?> getter, boolean indexed) {}

  /**
   * Lists the components of a tuple, in ABI order.
   *
   * @param <T> the record
   */
  public static final class Builder<T> {
    private final Class<T> type;
    private final List<Field<T>> fields = new ArrayList<>();

    private Builder(Class<T> type) {
      this.type = type;
    }

    /** Adds a component under the name that it has in JSON and in messages. */
    public <V> Builder<T> field(String name, AbiCodec<V> codec, Function<T, V> getter) {
      fields.add(new Field<>(name, codec, getter, false));
      return this;
    }

    /** Adds a component that an event keeps in a topic. */
    public <V> Builder<T> indexed(String name, AbiCodec<V> codec, Function<T, V> getter) {
      fields.add(new Field<>(name, codec, getter, true));
      return this;
    }

    /** Returns the codec, given how to make the record. */
    public AbiTuple<T> build(Function<AbiValues, T> constructor) {
      return new AbiTuple<>(type, List.copyOf(fields), constructor::apply, false);
    }
  }

  private interface Factory<T> {
    @Nullable T create(AbiValues values);
  }

  private final List<Field<T>> fields;
  private final List<String> names;
  private final Factory<T> factory;
  private final boolean single;
  private final int fieldsSize;

  private AbiTuple(Class<?> type, List<Field<T>> fields, Factory<T> factory, boolean single) {
    super(
        fields.stream().map(field -> field.codec().type()).collect(joining(",", "(", ")")),
        type,
        fields.stream().anyMatch(field -> field.codec().isDynamic()),
        sizeOf(fields));
    this.fields = fields;
    this.names = fields.stream().map(Field::name).toList();
    this.factory = factory;
    this.single = single;
    this.fieldsSize = (int) sizeOf(fields);
  }

  /** Starts the codec of a record. */
  public static <T> Builder<T> of(Class<T> type) {
    return new Builder<>(type);
  }

  /** Returns the codec of no parameters. */
  public static AbiTuple<Void> none() {
    return NONE;
  }

  /** Returns the codec of one parameter, whose value stands for itself. */
  public static <T> AbiTuple<T> single(String name, AbiCodec<T> codec) {
    Field<T> only = new Field<>(name, codec, Function.identity(), false);
    return new AbiTuple<T>(Object.class, List.of(only), values -> values.get(0), true);
  }

  /** Returns a draft with nothing set. */
  public AbiDraft<T> draft() {
    return new AbiDraft<>(this, new Object[fields.size()]);
  }

  /** Returns a draft with the components of a record. */
  public AbiDraft<T> draft(T from) {
    return new AbiDraft<>(this, fields.stream().map(field -> field.getter().apply(from)).toArray());
  }

  private static <T> long sizeOf(List<Field<T>> fields) {
    return fields.stream().mapToLong(field -> field.codec().headSize()).sum();
  }

  @Override
  protected Shape shape() {
    Map<String, Shaped<?>> codecs = new LinkedHashMap<>();
    fields.forEach(field -> codecs.put(field.name(), field.codec()));
    return new Shape.Tuple(codecs);
  }

  List<Field<T>> fields() {
    return fields;
  }

  List<String> names() {
    return names;
  }

  boolean isSingle() {
    return single;
  }

  List<String> unset(@Nullable Object[] values) {
    return IntStream.range(0, values.length)
        .filter(i -> values[i] == null)
        .mapToObj(names::get)
        .toList();
  }

  @SuppressWarnings("NullAway") // Null only as the value of Void.
  T create(@Nullable Object[] values) {
    return factory.create(new AbiValues(names, values));
  }

  /** Encodes the fields as a parameter list, which unlike a struct has no offset in front. */
  Bytes encodeFields(Bytes prefix, T value) {
    Encoder out = new Encoder(prefix.array(), isDynamic() ? fieldsSize + 512 : fieldsSize);
    try {
      writeFields(single || fields.isEmpty() ? value : cast(value), out, out.reserve(fieldsSize));
    } catch (BadValue e) {
      throw new IllegalArgumentException(e.getMessage());
    }
    return new Bytes(out.toArray());
  }

  T decodeFields(Bytes data, int from, String what) {
    try {
      return read(new Decoder(data.array()), from);
    } catch (BadValue e) {
      throw new AbiDecodingException("cannot decode " + what + ": " + e.getMessage());
    }
  }

  @Override
  void write(T value, Encoder out, int at) {
    writeFields(value, out, isDynamic() ? out.reserve(fieldsSize) : at);
  }

  private void writeFields(T value, Encoder out, int base) {
    int head = base;
    for (int i = 0; i < fields.size(); i++) {
      Field<T> field = fields.get(i);
      try {
        field.codec().writeMember(field.getter().apply(value), out, base, head);
      } catch (BadValue e) {
        throw e.inField(field.name());
      }
      head += field.codec().headSize();
    }
  }

  @Override
  T read(Decoder in, int at) {
    Object[] values = new Object[fields.size()];
    int head = at;
    for (int i = 0; i < values.length; i++) {
      Field<T> field = fields.get(i);
      try {
        values[i] = field.codec().readMember(in, at, head);
      } catch (BadValue e) {
        throw e.inField(field.name());
      }
      head += field.codec().headSize();
    }
    return create(values);
  }

  @Override
  void writeJson(T value, JsonGenerator json) throws IOException {
    json.writeStartObject();
    for (Field<T> field : fields) {
      json.writeFieldName(field.name());
      try {
        writeJson(field.codec(), field.getter().apply(value), json);
      } catch (BadValue e) {
        throw e.inField(field.name());
      }
    }
    json.writeEndObject();
  }

  private static <V> void writeJson(AbiCodec<V> codec, @Nullable Object value, JsonGenerator json)
      throws IOException {
    codec.writeJson(codec.cast(value), json);
  }

  @Override
  T readJson(JsonParser json) throws IOException {
    // Jackson may have read the opening brace already, to look for a type id.
    JsonToken token =
        json.hasToken(JsonToken.START_OBJECT) ? json.nextToken() : json.currentToken();
    if (token != JsonToken.FIELD_NAME && token != JsonToken.END_OBJECT) {
      throw wrongJson("an object", json);
    }
    @Nullable Object[] values = new Object[fields.size()];
    for (; token == JsonToken.FIELD_NAME; token = json.nextToken()) {
      String name = json.currentName();
      int position = names.indexOf(name);
      if (position < 0 || values[position] != null) {
        throw new BadValue(
                position < 0
                    ? "unknown field; the fields are " + String.join(", ", names)
                    : "given twice")
            .inField(name);
      }
      json.nextToken();
      try {
        values[position] = fields.get(position).codec().readJson(json);
      } catch (BadValue e) {
        throw e.inField(name);
      }
    }
    if (!unset(values).isEmpty()) {
      throw new BadValue("missing " + String.join(", ", unset(values)));
    }
    return create(values);
  }

  @Override
  String describe(T value) {
    return describeFields(value).entrySet().stream()
        .map(Object::toString)
        .collect(joining(", ", "(", ")"));
  }

  Map<String, String> describeFields(T value) {
    Map<String, String> described = new LinkedHashMap<>();
    fields.forEach(
        field ->
            described.put(
                Printable.of(field.name()), describe(field.codec(), field.getter().apply(value))));
    return Collections.unmodifiableMap(described);
  }

  private static <V> String describe(AbiCodec<V> codec, @Nullable Object value) {
    return codec.describe(codec.cast(value));
  }
}
