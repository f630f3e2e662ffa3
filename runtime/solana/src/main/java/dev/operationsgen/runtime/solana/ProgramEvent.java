package dev.operationsgen.runtime.solana;

/**
 * One event of a program. Immutable.
 *
 * @param <T> its data
 */
public final class ProgramEvent<T> extends Tagged<T> {
  private ProgramEvent(String name, String discriminator, BorshCodec<T> codec) {
    super(name, discriminator, codec, false);
  }

  /** For generated code. */
  public static <T> ProgramEvent<T> of(String name, String discriminator, BorshCodec<T> codec) {
    return new ProgramEvent<>(name, discriminator, codec);
  }
}
