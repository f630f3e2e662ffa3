package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.Coded;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import dev.operationsgen.runtime.solana.internal.borsh.Decoder;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Encodes and decodes one type in Borsh. A value that is out of range is refused, and never cut.
 *
 * @param <T> the Java type
 */
public abstract class BorshCodec<T> extends Coded<T> {
  BorshCodec() {}

  abstract void write(T value, Encoder out);

  abstract T read(Decoder in);

  /** Returns the fewest bytes that a value takes. */
  abstract long leastSize();

  /** Returns whether every value takes just those. */
  boolean isFixed() {
    return true;
  }

  /** Returns the boundary on which a program's memory has it. */
  int alignment() {
    return 1;
  }

  /** Returns the codec of {@code bool}. */
  public static BorshCodec<Boolean> bool() {
    return new Scalars.Bool();
  }

  /** Returns that of {@code u8}, {@code i8}, {@code u16}, {@code i16} or {@code i32}. */
  public static BorshCodec<Integer> smallInteger(String type) {
    return new IntegerCodec.Narrow<>(type, "[ui](8|16)|i32", Math::toIntExact);
  }

  /** Returns that of {@code u32} or {@code i64}. */
  public static BorshCodec<Long> longInteger(String type) {
    return new IntegerCodec.Narrow<>(type, "u32|i64", value -> value);
  }

  /** Returns that of {@code u64} or a wider integer. */
  public static BorshCodec<BigInteger> bigInteger(String type) {
    return new IntegerCodec.Wide(type);
  }

  /** Returns that of {@code f32}. Borsh does not encode NaN. */
  public static BorshCodec<Float> f32() {
    return new Scalars.Real<>(
        Float.BYTES,
        Float::floatToRawIntBits,
        bits -> Float.intBitsToFloat((int) bits),
        Float::valueOf);
  }

  /** Returns that of {@code f64}. */
  public static BorshCodec<Double> f64() {
    return new Scalars.Real<>(
        Double.BYTES, Double::doubleToRawLongBits, Double::longBitsToDouble, Double::valueOf);
  }

  /** Returns that of a public key. */
  public static BorshCodec<PublicKey> publicKey() {
    return new Scalars.Key();
  }

  /** Returns that of a string. */
  public static BorshCodec<String> string() {
    return new Scalars.Text();
  }

  /** Returns that of bytes with their length in front. */
  public static BorshCodec<ByteString> bytes() {
    return new Scalars.Raw(-1);
  }

  /** Returns that of so many bytes. */
  public static BorshCodec<ByteString> bytes(int length) {
    return new Scalars.Raw(requireLength(length));
  }

  /** For generated code: an enum without data, with the IDL's name of each constant. */
  public static <E extends Enum<E>> BorshCodec<E> enumeration(Class<E> type, String... names) {
    return ChoiceCodec.ofConstants(type, List.of(names));
  }

  /** For generated code: an enum with data, whose variants are records with these names. */
  public static <T> BorshCodec<T> variants(
      Class<T> type, List<String> names, List<BorshStruct<? extends T>> variants) {
    return ChoiceCodec.ofVariants(type, names, variants);
  }

  /** For generated code: a type that holds itself. */
  public static <T> BorshCodec<T> lazy(Supplier<BorshCodec<T>> codec) {
    return new Containers.Lazy<>(codec);
  }

  /** Returns the codec of a list with its length in front. */
  public final BorshCodec<List<T>> vec() {
    return new Containers.Items<>(this, -1);
  }

  /** Returns the codec of a list of this length. */
  public final BorshCodec<List<T>> array(int length) {
    return new Containers.Items<>(this, requireLength(length));
  }

  /** Returns the codec of an {@code Option}. */
  public final BorshCodec<Optional<T>> option() {
    return new Containers.Maybe<>(this, false);
  }

  /**
   * Returns the codec of a {@code COption}, which has a tag of four bytes and always its whole
   * size.
   */
  public final BorshCodec<Optional<T>> coption() {
    return new Containers.Maybe<>(this, true);
  }

  /** Returns the codec of this type as a zero-copy account holds it, with its padding. */
  public BorshCodec<T> zeroCopy() {
    return this;
  }

  private static int requireLength(int length) {
    if (length < 0) {
      throw new IllegalArgumentException("a length cannot be " + length);
    }
    return length;
  }

  /**
   * Returns a value's bytes.
   *
   * @throws IllegalArgumentException naming the part that is null or out of range
   */
  public final ByteString encode(T value) {
    return encodeAfter(ByteString.EMPTY, value, "");
  }

  final ByteString encodeAfter(ByteString start, T value, String subject) {
    Encoder out = new Encoder();
    out.bytes(start.bytes);
    try {
      write(CodedJson.present(value), out);
    } catch (BadValue e) {
      throw new IllegalArgumentException(subject + e.getMessage(), e);
    }
    return new ByteString(out.toArray());
  }

  /**
   * Returns the value that is just these bytes.
   *
   * @throws BorshDecodingException if they are too few, too many, or no such value
   */
  public final T decode(ByteString bytes) {
    return decodeAfter(ByteString.EMPTY, bytes, false, "the value");
  }

  final T decodeAfter(ByteString start, ByteString bytes, boolean mayHaveMore, String subject) {
    try {
      if (!bytes.startsWith(start)) {
        throw new BadValue(
            "it begins with "
                + bytes.slice(0, Math.min(bytes.size(), start.size()))
                + ", and not with the discriminator "
                + start);
      }
      Decoder in = new Decoder(bytes.bytes, start.size());
      T value = read(in);
      if (in.left() > 0 && !mayHaveMore) {
        throw new BadValue(in.left() + " bytes are left over");
      }
      return value;
    } catch (BadValue e) {
      throw new BorshDecodingException("cannot decode " + subject + ": " + e.getMessage());
    }
  }

  /** Returns a value as the seed of a derived address: its encoding, without a length in front. */
  public final ByteString toSeed(T value) {
    ByteString bytes = encode(value);
    return isFixed() ? bytes : bytes.slice(Integer.BYTES, bytes.size());
  }
}
