package dev.operationsgen.runtime.solana;

/**
 * Data that begins with a discriminator.
 *
 * @param <T> the data
 */
abstract class Tagged<T> {
  private final String name;
  private final ByteString discriminator;
  private final BorshCodec<T> codec;
  private final boolean mayHaveMore;

  Tagged(String name, String discriminator, BorshCodec<T> codec, boolean mayHaveMore) {
    this.name = name;
    this.discriminator = ByteString.fromHex(discriminator);
    this.codec = codec;
    this.mayHaveMore = mayHaveMore;
  }

  /** Returns its name in the IDL. */
  public String name() {
    return name;
  }

  /** Returns the bytes with which its data begins. */
  public ByteString discriminator() {
    return discriminator;
  }

  /** Returns the codec of what follows them. */
  public BorshCodec<T> codec() {
    return codec;
  }

  /** Returns the discriminator and a value. */
  public ByteString encodeData(T value) {
    return codec.encodeAfter(discriminator, value, name + ": ");
  }

  /**
   * Returns the value in some data. An account may have unused bytes behind it.
   *
   * @throws BorshDecodingException if it has another discriminator, or is no such value
   */
  public T decodeData(ByteString data) {
    return codec.decodeAfter(discriminator, data, mayHaveMore, name);
  }

  @Override
  public String toString() {
    return name;
  }
}
