package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.internal.FrozenList;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import dev.operationsgen.runtime.solana.internal.borsh.Decoder;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** The codecs that hold another. */
final class Containers {
  private Containers() {}

  /** Without a length, which is then negative, the list has its own in front. */
  static final class Items<T> extends BorshCodec<List<T>> {
    private final BorshCodec<T> element;
    private final int length;

    Items(BorshCodec<T> element, int length) {
      this.element = element;
      this.length = length;
    }

    private int fitting(int size) {
      if (length >= 0 && size != length) {
        throw new BadValue("needs " + length + " elements, not " + size);
      }
      return size;
    }

    private static void each(int count, IntConsumer work) {
      for (int i = 0; i < count; i++) {
        try {
          work.accept(i);
        } catch (BadValue e) {
          throw e.atIndex(i);
        }
      }
    }

    @Override
    void write(List<T> value, Encoder out) {
      if (length < 0) {
        out.number(value.size(), Integer.BYTES);
      }
      Iterator<T> items = value.iterator();
      each(fitting(value.size()), i -> element.write(CodedJson.present(items.next()), out));
    }

    @Override
    List<T> read(Decoder in) {
      int count = in.items(length < 0 ? in.number(Integer.BYTES) : length, element.leastSize());
      List<T> items = new ArrayList<>(count);
      each(count, i -> items.add(element.read(in)));
      return new FrozenList<>(items);
    }

    @Override
    long leastSize() {
      return length < 0 ? Integer.BYTES : Math.min(Integer.MAX_VALUE, length * element.leastSize());
    }

    @Override
    boolean isFixed() {
      return length >= 0 && element.isFixed();
    }

    @Override
    int alignment() {
      return element.alignment();
    }

    @Override
    public BorshCodec<List<T>> zeroCopy() {
      return new Items<>(element.zeroCopy(), length);
    }

    @Override
    protected JsonNode toJson(List<T> value) {
      ArrayNode json = JsonNodeFactory.instance.arrayNode();
      each(fitting(value.size()), i -> json.add(CodedJson.write(element, value.get(i))));
      return json;
    }

    @Override
    protected List<T> fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      if (!json.isArray()) {
        throw new BadValue("must be a list");
      }
      List<T> items = new ArrayList<>();
      each(fitting(json.size()), i -> items.add(CodedJson.read(element, json.path(i), numbers)));
      return new FrozenList<>(items);
    }
  }

  /** In JSON, none is null. An option inside an option stands in a list, so that the two differ. */
  static final class Maybe<T> extends BorshCodec<Optional<T>> {
    private final BorshCodec<T> inner;
    private final boolean isPadded;

    Maybe(BorshCodec<T> inner, boolean isPadded) {
      if (isPadded && !inner.isFixed()) {
        throw new IllegalArgumentException("a COption needs a type of one size");
      }
      this.inner = inner;
      this.isPadded = isPadded;
    }

    private int tagWidth() {
      return isPadded ? Integer.BYTES : 1;
    }

    private long padding() {
      return isPadded ? inner.leastSize() : 0;
    }

    @Override
    void write(Optional<T> value, Encoder out) {
      out.number(value.isPresent() ? 1 : 0, tagWidth());
      value.ifPresentOrElse(some -> inner.write(some, out), () -> out.zeros((int) padding()));
    }

    @Override
    Optional<T> read(Decoder in) {
      if (in.tag(tagWidth(), 2, "tag of an option") == 1) {
        return Optional.of(inner.read(in));
      }
      in.skip(padding());
      return Optional.empty();
    }

    @Override
    long leastSize() {
      return tagWidth() + padding();
    }

    @Override
    boolean isFixed() {
      return isPadded;
    }

    @Override
    protected JsonNode toJson(Optional<T> value) {
      return value
          .map(some -> CodedJson.write(inner, some))
          .map(
              json ->
                  inner instanceof Maybe ? JsonNodeFactory.instance.arrayNode().add(json) : json)
          .orElse(NullNode.getInstance());
    }

    @Override
    protected Optional<T> fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      if (json.isNull()) {
        return Optional.empty();
      } else if (inner instanceof Maybe && !(json.isArray() && json.size() == 1)) {
        throw new BadValue("holds another option, and so must be null or a list of one");
      }
      return Optional.of(
          CodedJson.read(inner, inner instanceof Maybe ? json.path(0) : json, numbers));
    }
  }

  static final class Lazy<T> extends BorshCodec<T> {
    private final Supplier<BorshCodec<T>> codec;

    Lazy(Supplier<BorshCodec<T>> codec) {
      this.codec = codec;
    }

    @Override
    void write(T value, Encoder out) {
      codec.get().write(value, out);
    }

    @Override
    T read(Decoder in) {
      return in.nested(() -> codec.get().read(in));
    }

    @Override
    long leastSize() {
      return 1;
    }

    @Override
    boolean isFixed() {
      return false;
    }

    @Override
    protected JsonNode toJson(T value) {
      return CodedJson.write(codec.get(), value);
    }

    @Override
    protected T fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      return CodedJson.read(codec.get(), json, numbers);
    }
  }
}
