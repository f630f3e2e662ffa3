package dev.operationsgen.runtime.solana;

import java.util.List;
import java.util.Optional;

/**
 * One type of account of a program. Immutable.
 *
 * @param <T> its data
 */
public final class ProgramAccount<T> extends Tagged<T> {
  final String readId;

  private ProgramAccount(String readId, String name, String discriminator, BorshCodec<T> codec) {
    super(name, discriminator, codec, true);
    this.readId = readId;
  }

  /** For generated code. */
  public static <T> ProgramAccount<T> of(
      String readId, String name, String discriminator, BorshCodec<T> codec) {
    return new ProgramAccount<>(readId, name, discriminator, codec);
  }

  ByteString seed(T value, List<String> path) {
    return ((BorshStruct<T>) codec()).seed(value, path);
  }

  Optional<PublicKey> keyIn(ByteString data, String field) {
    return codec() instanceof BorshStruct<T> struct && data.startsWith(discriminator())
        ? struct.keyIn(decodeData(data), field)
        : Optional.empty();
  }
}
