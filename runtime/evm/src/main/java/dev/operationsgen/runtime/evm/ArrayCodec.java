package dev.operationsgen.runtime.evm;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.internal.FrozenList;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** {@code T[]} and {@code T[n]}. */
final class ArrayCodec<T> extends AbiCodec<List<T>> {
  static final int ANY_LENGTH = 0;

  private final AbiCodec<T> element;
  private final int length;

  ArrayCodec(AbiCodec<T> element, int length) {
    super(
        element.type() + (length == ANY_LENGTH ? "[]" : "[" + length + "]"),
        List.class,
        length == ANY_LENGTH || element.isDynamic(),
        (long) length * element.headSize());
    this.element = element;
    this.length = length;
  }

  @Override
  protected Shape shape() {
    return new Shape.Array(element, length);
  }

  @Override
  void write(List<T> values, Encoder out, int at) {
    checkLength(values);
    if (length == ANY_LENGTH) {
      out.putCount(out.reserve(Encoder.WORD), values.size());
    }
    int base =
        isDynamic() ? out.reserve(Math.multiplyExact(values.size(), element.headSize())) : at;
    int index = 0;
    try {
      for (Object value : values) {
        element.writeMember(value, out, base, base + index * element.headSize());
        index++;
      }
    } catch (BadValue e) {
      throw e.atIndex(index);
    }
  }

  @Override
  List<T> read(Decoder in, int at) {
    int count = length == ANY_LENGTH ? in.count(at) : length;
    int base = length == ANY_LENGTH ? at + Encoder.WORD : at;
    in.require(base, (long) count * element.headSize());
    List<T> values = new ArrayList<>(count);
    try {
      while (values.size() < count) {
        values.add(element.readMember(in, base, base + values.size() * element.headSize()));
      }
    } catch (BadValue e) {
      throw e.atIndex(values.size());
    }
    return new FrozenList<>(values);
  }

  @Override
  void writeJson(List<T> values, JsonGenerator json) throws IOException {
    json.writeStartArray();
    int index = 0;
    try {
      for (Object value : values) {
        element.writeJson(element.cast(value), json);
        index++;
      }
    } catch (BadValue e) {
      throw e.atIndex(index);
    }
    json.writeEndArray();
  }

  @Override
  List<T> readJson(JsonParser json) throws IOException {
    if (!json.hasToken(JsonToken.START_ARRAY)) {
      throw wrongJson("a list", json);
    }
    List<T> values = new ArrayList<>();
    try {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        values.add(element.readJson(json));
      }
    } catch (BadValue e) {
      throw e.atIndex(values.size());
    }
    checkLength(values);
    return new FrozenList<>(values);
  }

  @Override
  String describe(List<T> values) {
    return values.stream().map(element::describe).collect(joining(", ", "[", "]"));
  }

  private void checkLength(List<T> values) {
    if (length != ANY_LENGTH && values.size() != length) {
      throw new BadValue("the array needs " + length + " elements, not " + values.size());
    }
  }
}
