package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.nio.ByteBuffer;

/** {@code bytes}, {@code bytesN}, and {@code function}, which is an address and a selector. */
final class BytesCodec extends AbiCodec<Bytes> {
  private final int length;

  BytesCodec(String type) {
    super(type, Bytes.class, type.equals("bytes"), Encoder.WORD);
    if (!type.matches("function|bytes([1-9]|[12][0-9]|3[0-2])?")) {
      throw new IllegalArgumentException(type + " is not held in Bytes");
    }
    length =
        type.equals("function")
            ? 24
            : type.equals("bytes") ? 0 : Integer.parseInt(type.substring(5));
  }

  @Override
  void write(Bytes value, Encoder out, int at) {
    if (isDynamic()) {
      int start = out.reserve(Encoder.WORD + padded(value.size()));
      out.putCount(start, value.size());
      out.at(start + Encoder.WORD).put(value.array());
    } else {
      out.at(at).put(checked(value).array());
    }
  }

  @Override
  Bytes read(Decoder in, int at) {
    int size = isDynamic() ? in.count(at) : length;
    ByteBuffer content =
        isDynamic() ? in.paddedAt(at + Encoder.WORD, size, padded(size)) : in.at(at, Encoder.WORD);
    byte[] bytes = new byte[size];
    content.get(bytes);
    // Old compilers leave junk in the padding of dynamic values, but never of fixed ones.
    for (int i = size; !isDynamic() && i < Encoder.WORD; i++) {
      if (content.get() != 0) {
        throw new BadValue("the word at byte " + at + " is longer than " + type());
      }
    }
    return new Bytes(bytes);
  }

  @Override
  void writeJson(Bytes value, JsonGenerator json) throws IOException {
    json.writeString(value.toHex());
  }

  @Override
  Bytes readJson(JsonParser json) throws IOException {
    return checked(parseText(json, "quoted hex", Bytes::fromHex));
  }

  private Bytes checked(Bytes value) {
    if (!isDynamic() && value.size() != length) {
      throw new BadValue(type() + " needs " + length + " bytes, not " + value.size());
    }
    return value;
  }

  private static int padded(int size) {
    return (size + Encoder.WORD - 1) & -Encoder.WORD;
  }
}
