package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.Decoder;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.math.BigInteger;
import java.util.function.Function;
import java.util.function.LongFunction;

/** An integer of Rust's. */
abstract class IntegerCodec<T extends Number> extends BorshCodec<T> {
  final int width;
  final boolean isSigned;
  private final String type;

  private IntegerCodec(String type, String allowed) {
    if (!type.matches(allowed)) {
      throw new IllegalArgumentException("this Java type does not go with " + type);
    }
    this.type = type;
    this.width = Integer.parseInt(type.substring(1)) / Byte.SIZE;
    this.isSigned = type.startsWith("i");
  }

  abstract T from(BigInteger inRange);

  abstract BigInteger toBig(T value);

  final BigInteger inRange(BigInteger value) {
    if (isSigned
        ? value.bitLength() >= width * Byte.SIZE
        : value.signum() < 0 || value.bitLength() > width * Byte.SIZE) {
      throw outside(value);
    }
    return value;
  }

  final BadValue outside(Number value) {
    return new BadValue(Printable.shortened(value.toString(), 100) + " is outside " + type);
  }

  @Override
  final long leastSize() {
    return width;
  }

  /** Solana's target aligns nothing on more than 8 bytes, {@code u128} included. */
  @Override
  final int alignment() {
    return Math.min(width, Long.BYTES);
  }

  @Override
  protected final JsonNode toJson(T value) {
    return BigIntegerNode.valueOf(inRange(toBig(value)));
  }

  @Override
  protected final T fromJson(JsonNode json, Function<String, BigInteger> numbers) {
    if (!json.isIntegralNumber() && !json.isTextual()) {
      throw new BadValue("must be a whole number (" + type + ")");
    }
    return from(inRange(json.isTextual() ? numbers.apply(json.asText()) : json.bigIntegerValue()));
  }

  /** One that a {@code long} holds. */
  static final class Narrow<T extends Number> extends IntegerCodec<T> {
    private final LongFunction<T> box;

    Narrow(String type, String allowed, LongFunction<T> box) {
      super(type, allowed);
      this.box = box;
    }

    private long fitted(long bits) {
      int unused = Long.SIZE - width * Byte.SIZE;
      return isSigned ? (bits << unused) >> unused : (bits << unused) >>> unused;
    }

    @Override
    void write(T value, Encoder out) {
      if (fitted(value.longValue()) != value.longValue()) {
        throw outside(value);
      }
      out.number(value.longValue(), width);
    }

    @Override
    T read(Decoder in) {
      return box.apply(fitted(in.number(width)));
    }

    @Override
    T from(BigInteger inRange) {
      return box.apply(inRange.longValueExact());
    }

    @Override
    BigInteger toBig(T value) {
      return BigInteger.valueOf(value.longValue());
    }
  }

  /** Any other. */
  static final class Wide extends IntegerCodec<BigInteger> {
    Wide(String type) {
      super(type, "u64|[ui](128|256)");
    }

    @Override
    void write(BigInteger value, Encoder out) {
      inRange(value);
      for (int done = 0; done < width; done += Long.BYTES) {
        out.number(value.shiftRight(done * Byte.SIZE).longValue(), Long.BYTES);
      }
    }

    @Override
    BigInteger read(Decoder in) {
      byte[] bigEndian = new byte[width];
      byte[] bytes = in.bytes(width);
      for (int i = 0; i < width; i++) {
        bigEndian[i] = bytes[width - 1 - i];
      }
      return isSigned ? new BigInteger(bigEndian) : new BigInteger(1, bigEndian);
    }

    @Override
    BigInteger from(BigInteger inRange) {
      return inRange;
    }

    @Override
    BigInteger toBig(BigInteger value) {
      return value;
    }
  }
}
