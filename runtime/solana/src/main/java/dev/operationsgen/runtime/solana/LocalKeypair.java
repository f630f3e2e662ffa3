package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.Ed25519;
import dev.operationsgen.runtime.solana.internal.TrustedKeypair;
import java.security.KeyPair;
import java.util.Optional;

/** A key in memory. No message quotes any of it. */
final class LocalKeypair implements TrustedKeypair {
  private static final int SECRET_SIZE = 2 * PublicKey.SIZE;

  private final KeyPair pair;
  private final PublicKey publicKey;

  LocalKeypair(ByteString seed) {
    if (seed.size() != PublicKey.SIZE) {
      throw new IllegalArgumentException("a seed has 32 bytes, not " + seed.size());
    }
    pair = Ed25519.pairOf(seed.toByteArray());
    publicKey = PublicKey.of(new ByteString(Ed25519.publicKeyOf(pair)));
  }

  static Keypair parse(String secret) {
    ByteString bytes =
        (secret.startsWith("[") && secret.endsWith("]")
                ? numbers(secret.substring(1, secret.length() - 1))
                : Base58.decode(secret))
            .filter(all -> all.length == SECRET_SIZE)
            .map(ByteString::new)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "a Solana key is 64 bytes, as a list of numbers or in base 58"));
    Keypair keypair = new LocalKeypair(bytes.slice(0, PublicKey.SIZE));
    if (!keypair.publicKey().toBytes().equals(bytes.slice(PublicKey.SIZE, SECRET_SIZE))) {
      throw new IllegalArgumentException(
          "the key is damaged: its second half is not the public key of its first");
    }
    return keypair;
  }

  private static Optional<byte[]> numbers(String list) {
    String[] items = list.split(",", -1);
    byte[] bytes = new byte[items.length];
    for (int i = 0; i < items.length; i++) {
      String item = items[i].strip();
      if (!item.matches("\\d{1,3}") || Integer.parseInt(item) > 255) {
        return Optional.empty();
      }
      bytes[i] = (byte) Integer.parseInt(item);
    }
    return Optional.of(bytes);
  }

  @Override
  public PublicKey publicKey() {
    return publicKey;
  }

  @Override
  public ByteString sign(ByteString message) {
    return new ByteString(Ed25519.sign(pair, message.bytes));
  }

  @Override
  public String toString() {
    return "the keypair of " + publicKey;
  }
}
