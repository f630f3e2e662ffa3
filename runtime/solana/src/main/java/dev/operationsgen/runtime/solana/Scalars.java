package dev.operationsgen.runtime.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.Decoder;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/** The codecs of values without parts, other than integers. */
final class Scalars {
  private Scalars() {}

  private static String textOf(JsonNode json, String what) {
    if (!json.isTextual()) {
      throw new BadValue("must be " + what);
    }
    return json.asText();
  }

  static final class Bool extends BorshCodec<Boolean> {
    @Override
    void write(Boolean value, Encoder out) {
      out.number(value ? 1 : 0, 1);
    }

    @Override
    Boolean read(Decoder in) {
      return in.tag(1, 2, "bool") == 1;
    }

    @Override
    long leastSize() {
      return 1;
    }

    @Override
    protected JsonNode toJson(Boolean value) {
      return BooleanNode.valueOf(value);
    }

    @Override
    protected Boolean fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      if (!json.asText().matches("(?i)true|false")) {
        throw new BadValue("must be true or false");
      }
      return Boolean.parseBoolean(json.asText());
    }
  }

  static final class Real<T extends Number> extends BorshCodec<T> {
    private final int width;
    private final ToLongFunction<T> toBits;
    private final LongFunction<T> fromBits;
    private final Function<String, T> parser;

    Real(
        int width, ToLongFunction<T> toBits, LongFunction<T> fromBits, Function<String, T> parser) {
      this.width = width;
      this.toBits = toBits;
      this.fromBits = fromBits;
      this.parser = parser;
    }

    @Override
    void write(T value, Encoder out) {
      if (Double.isNaN(value.doubleValue())) {
        throw new BadValue("Borsh has no NaN");
      }
      out.number(toBits.applyAsLong(value), width);
    }

    @Override
    T read(Decoder in) {
      return fromBits.apply(in.number(width));
    }

    @Override
    long leastSize() {
      return width;
    }

    @Override
    int alignment() {
      return width;
    }

    /** What a JSON number cannot keep is written as text. */
    @Override
    protected JsonNode toJson(T value) {
      String text = value.toString();
      return Double.isFinite(value.doubleValue()) && !text.equals("-0.0")
          ? DecimalNode.valueOf(new BigDecimal(text))
          : TextNode.valueOf(text);
    }

    @Override
    protected T fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      String text = json.asText();
      if (!text.matches("NaN|-?(Infinity|\\d+(\\.\\d+)?([eE][-+]?\\d+)?)")) {
        throw new BadValue("must be a number");
      }
      T value = parser.apply(text);
      if (Double.isInfinite(value.doubleValue()) && !text.endsWith("Infinity")) {
        throw new BadValue("is outside f" + width * Byte.SIZE);
      }
      return value;
    }
  }

  static final class Key extends BorshCodec<PublicKey> {
    @Override
    void write(PublicKey value, Encoder out) {
      out.bytes(value.toBytes().bytes);
    }

    @Override
    PublicKey read(Decoder in) {
      return PublicKey.of(new ByteString(in.bytes(PublicKey.SIZE)));
    }

    @Override
    long leastSize() {
      return PublicKey.SIZE;
    }

    @Override
    protected JsonNode toJson(PublicKey value) {
      return TextNode.valueOf(value.toString());
    }

    @Override
    protected PublicKey fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      return PublicKey.of(textOf(json, "a public key"));
    }
  }

  static final class Text extends BorshCodec<String> {
    @Override
    void write(String value, Encoder out) {
      byte[] bytes = whole(value).getBytes(UTF_8);
      out.number(bytes.length, Integer.BYTES);
      out.bytes(bytes);
    }

    private static String whole(String value) {
      if (value.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
        throw new BadValue("has half of a surrogate pair, which UTF-8 cannot hold");
      }
      return value;
    }

    @Override
    String read(Decoder in) {
      try {
        return UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(in.bytes(in.number(Integer.BYTES))))
            .toString();
      } catch (CharacterCodingException e) {
        throw new BadValue("it is not UTF-8");
      }
    }

    @Override
    long leastSize() {
      return Integer.BYTES;
    }

    @Override
    boolean isFixed() {
      return false;
    }

    @Override
    protected JsonNode toJson(String value) {
      return TextNode.valueOf(whole(value));
    }

    @Override
    protected String fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      return whole(textOf(json, "text"));
    }
  }

  /** Without a length, which is then negative, they have theirs in front. */
  static final class Raw extends BorshCodec<ByteString> {
    private final int length;

    Raw(int length) {
      this.length = length;
    }

    private ByteString fitting(ByteString value) {
      if (isFixed() && value.size() != length) {
        throw new BadValue("needs " + length + " bytes, not " + value.size());
      }
      return value;
    }

    @Override
    void write(ByteString value, Encoder out) {
      if (!isFixed()) {
        out.number(value.size(), Integer.BYTES);
      }
      out.bytes(fitting(value).bytes);
    }

    @Override
    ByteString read(Decoder in) {
      return new ByteString(in.bytes(isFixed() ? length : in.number(Integer.BYTES)));
    }

    @Override
    long leastSize() {
      return isFixed() ? length : Integer.BYTES;
    }

    @Override
    boolean isFixed() {
      return length >= 0;
    }

    @Override
    protected JsonNode toJson(ByteString value) {
      return TextNode.valueOf(fitting(value).toHex());
    }

    @Override
    protected ByteString fromJson(JsonNode json, Function<String, BigInteger> numbers) {
      if (json.size() == 1 && json.path("text").isTextual()) {
        ByteString text = ByteString.utf8(json.path("text").asText());
        return fitting(text.concat(new ByteString(new byte[Math.max(0, length - text.size())])));
      } else if (!json.asText().startsWith("0x")) {
        throw new BadValue("must be hex with 0x, or {text: ...}");
      }
      return fitting(ByteString.fromHex(json.asText()));
    }
  }
}
