package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import dev.operationsgen.runtime.solana.internal.borsh.Decoder;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The codec of a record.
 *
 * @param <T> the record
 */
public final class BorshStruct<T> extends BorshCodec<T> {
  /** A field, and the bytes of padding before it. */
  private record Field<T, F>(String name, BorshCodec<F> codec, Function<T, F> getter, int padding) {
    void write(T value, Encoder out) {
      out.zeros(padding);
      codec.write(CodedJson.present(getter.apply(value)), out);
    }

    JsonNode toJson(T value) {
      return CodedJson.write(codec, getter.apply(value));
    }

    Field<T, F> inMemoryAt(long offset, boolean isPacked) {
      BorshCodec<F> laidOut = codec.zeroCopy();
      return new Field<>(
          name, laidOut, getter, isPacked ? 0 : Math.floorMod(-offset, laidOut.alignment()));
    }

    ByteString seed(T value, List<String> rest) {
      return rest.isEmpty()
          ? codec.toSeed(getter.apply(value))
          : ((BorshStruct<F>) codec).seed(getter.apply(value), rest);
    }
  }

  final Class<T> type;
  private final List<Field<T, ?>> fields;
  private final List<String> names;
  private final Function<BorshValues, T> factory;
  private final boolean isPacked;
  private final int alignment;
  private final int tail;
  private final long leastSize;

  private BorshStruct(
      Class<T> type,
      List<Field<T, ?>> fields,
      Function<BorshValues, T> factory,
      boolean isPacked,
      int alignment,
      int tail) {
    this.type = type;
    this.fields = List.copyOf(fields);
    this.names = fields.stream().map(Field::name).toList();
    this.factory = factory;
    this.isPacked = isPacked;
    this.alignment = alignment;
    this.tail = tail;
    this.leastSize =
        tail
            + fields.stream().mapToLong(field -> field.padding() + field.codec().leastSize()).sum();
  }

  /** For generated code: begins a record's codec. */
  public static <T> Builder<T> of(Class<T> type) {
    return new Builder<>(type);
  }

  /**
   * For generated code: gathers a record's fields.
   *
   * @param <T> the record
   */
  public static final class Builder<T> {
    private final Class<T> type;
    private final List<Field<T, ?>> fields = new ArrayList<>();
    private boolean isPacked;
    private int alignment = 1;

    private Builder(Class<T> type) {
      this.type = type;
    }

    /** Says that it is {@code repr(packed)}. */
    public Builder<T> packed() {
      isPacked = true;
      return this;
    }

    /** Says that it is {@code repr(align(n))}. */
    public Builder<T> aligned(int boundary) {
      alignment = boundary;
      return this;
    }

    /** Adds a field under its name in the IDL. */
    public <F> Builder<T> field(String name, BorshCodec<F> codec, Function<T, F> getter) {
      fields.add(new Field<>(name, codec, getter, 0));
      return this;
    }

    /** Returns the codec. */
    public BorshStruct<T> build(Function<BorshValues, T> factory) {
      return new BorshStruct<>(type, fields, factory, isPacked, alignment, 0);
    }
  }

  /** For generated code: returns a draft with nothing set. */
  public BorshDraft<T> draft() {
    return new BorshDraft<>(this, new Object[fields.size()]);
  }

  /** For generated code: returns a draft with a record's values. */
  public BorshDraft<T> draft(T value) {
    return new BorshDraft<>(
        this, fields.stream().map(field -> field.getter().apply(value)).toArray());
  }

  List<String> names() {
    return names;
  }

  T create(@Nullable Object[] values) {
    return factory.apply(new BorshValues(names, values));
  }

  /** Returns the seed that a field gives, or a field of a field. */
  ByteString seed(T value, List<String> path) {
    return fields.get(names.indexOf(path.get(0))).seed(value, path.subList(1, path.size()));
  }

  /** Returns the public key in a field, however its name is spelt. */
  Optional<PublicKey> keyIn(T value, String name) {
    return fields.stream()
        .filter(field -> field.name().replace("_", "").equalsIgnoreCase(name.replace("_", "")))
        .flatMap(
            field ->
                field.getter().apply(value) instanceof PublicKey key
                    ? Stream.of(key)
                    : Stream.empty())
        .findFirst();
  }

  @Override
  public BorshStruct<T> zeroCopy() {
    List<Field<T, ?>> laidOut = new ArrayList<>();
    long offset = 0;
    int boundary = alignment;
    for (Field<T, ?> field : fields) {
      Field<T, ?> placed = field.inMemoryAt(offset, isPacked);
      laidOut.add(placed);
      offset += placed.padding() + placed.codec().leastSize();
      boundary = Math.max(boundary, isPacked ? 1 : placed.codec().alignment());
    }
    return new BorshStruct<>(
        type, laidOut, factory, isPacked, boundary, Math.floorMod(-offset, boundary));
  }

  @Override
  void write(T value, Encoder out) {
    for (Field<T, ?> field : fields) {
      try {
        field.write(value, out);
      } catch (BadValue e) {
        throw e.inField(field.name());
      }
    }
    out.zeros(tail);
  }

  @Override
  T read(Decoder in) {
    @Nullable Object[] values = new Object[in.items(fields.size(), 0)];
    for (int i = 0; i < values.length; i++) {
      try {
        in.skip(fields.get(i).padding());
        values[i] = fields.get(i).codec().read(in);
      } catch (BadValue e) {
        throw e.inField(names.get(i));
      }
    }
    in.skip(tail);
    return create(values);
  }

  @Override
  long leastSize() {
    return leastSize;
  }

  @Override
  boolean isFixed() {
    return fields.stream().allMatch(field -> field.codec().isFixed());
  }

  @Override
  int alignment() {
    return alignment;
  }

  @Override
  protected Map<String, BorshCodec<?>> fieldCodecs() {
    Map<String, BorshCodec<?>> codecs = new LinkedHashMap<>();
    fields.forEach(field -> codecs.put(field.name(), field.codec()));
    return codecs;
  }

  @Override
  protected JsonNode toJson(T value) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (Field<T, ?> field : fields) {
      try {
        json.set(field.name(), field.toJson(value));
      } catch (BadValue e) {
        throw e.inField(field.name());
      }
    }
    return json;
  }

  /** Takes an object by the IDL's names, or a list. */
  @Override
  protected T fromJson(JsonNode json, Function<String, BigInteger> numbers) {
    String known = names.isEmpty() ? "none" : String.join(", ", names);
    if (!json.isObject() && !(json.isArray() && json.size() == names.size())) {
      throw new BadValue("must be a map by name, or a list; it takes " + known);
    }
    json.fieldNames()
        .forEachRemaining(
            name -> {
              if (!names.contains(name)) {
                throw new BadValue("unknown field; the fields here are " + known).inField(name);
              }
            });
    @Nullable Object[] values = new Object[names.size()];
    for (int i = 0; i < values.length; i++) {
      JsonNode field = json.isArray() ? json.path(i) : json.path(names.get(i));
      if (field.isMissingNode()) {
        throw new BadValue("lacks " + names.get(i));
      }
      try {
        values[i] = CodedJson.read(fields.get(i).codec(), field, numbers);
      } catch (BadValue e) {
        throw json.isArray() ? e.atIndex(i) : e.inField(names.get(i));
      }
    }
    return create(values);
  }
}
