package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.internal.ChainValue;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.Ed25519;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The 32 bytes that name an account or a program. Its text and its JSON are base 58. */
public final class PublicKey implements ChainValue.Account {
  static final int SIZE = 32;

  /** The System program, whose id is all zeros. */
  public static final PublicKey SYSTEM_PROGRAM = new PublicKey(new ByteString(new byte[SIZE]));

  private static final int MOST_SEEDS = 15;
  private static final ByteString DERIVED = ByteString.utf8("ProgramDerivedAddress");

  private final ByteString bytes;

  private PublicKey(ByteString bytes) {
    this.bytes = bytes;
  }

  /** Reads base 58. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static PublicKey of(String text) {
    return Base58.decode(text)
        .filter(bytes -> bytes.length == SIZE)
        .map(bytes -> new PublicKey(new ByteString(bytes)))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    // A longer text may be a secret key.
                    (text.length() <= 44 ? "'" + Printable.of(text) + "'" : "it")
                        + " is not a public key, which is 32 bytes in base 58"));
  }

  /** Takes the 32 bytes. */
  public static PublicKey of(ByteString bytes) {
    if (bytes.size() != SIZE) {
      throw new IllegalArgumentException("a public key has 32 bytes, not " + bytes.size());
    }
    return new PublicKey(bytes);
  }

  /** Returns the address of a reference. */
  public static PublicKey of(AddressRef ref) {
    return of(ref.address());
  }

  /** A program-derived address, and the last seed that has moved it off the curve. */
  public record Derived(PublicKey address, int bump) {}

  /** Returns this program's address for up to 15 seeds of up to 32 bytes each. */
  public Derived derive(ByteString... seeds) {
    if (seeds.length > MOST_SEEDS || Stream.of(seeds).anyMatch(seed -> seed.size() > SIZE)) {
      throw new IllegalArgumentException(
          "a derived address has up to 15 seeds, each of up to 32 bytes");
    }
    ByteString all = Stream.of(seeds).reduce(ByteString.EMPTY, ByteString::concat);
    for (int bump = 255; bump > 0; bump--) {
      ByteString hash =
          all.concat(new ByteString(new byte[] {(byte) bump}))
              .concat(bytes)
              .concat(DERIVED)
              .sha256();
      if (!Ed25519.isOnCurve(hash.bytes)) {
        return new Derived(new PublicKey(hash), bump);
      }
    }
    throw new IllegalArgumentException("these seeds give no address");
  }

  /** Returns the 32 bytes. */
  public ByteString toBytes() {
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PublicKey that && bytes.equals(that.bytes);
  }

  @Override
  public int hashCode() {
    return bytes.hashCode();
  }

  @JsonValue
  @Override
  public String toString() {
    return Base58.encode(bytes.bytes);
  }
}
