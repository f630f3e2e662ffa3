package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Signs as one account. Implement it for a KMS or a hardware wallet; each of its signatures is then
 * checked.
 */
public interface Keypair {
  /** Returns the account. */
  PublicKey publicKey();

  /** Returns the 64 bytes of a message's Ed25519 signature. */
  ByteString sign(ByteString message);

  /**
   * Reads a file of the Solana command line, which is a JSON list of 64 numbers.
   *
   * @throws InvalidFileException if it is not one
   */
  static Keypair fromFile(Path file) {
    try {
      return fromSecretKey(TextFiles.read(file));
    } catch (IOException e) {
      throw new InvalidFileException(file + ": cannot read it: " + DurableFiles.cause(e));
    } catch (IllegalArgumentException e) {
      throw new InvalidFileException(file + ":1: " + e.getMessage());
    }
  }

  /** Reads the 64 bytes of a secret key: in base 58 as wallets export it, or as such a list. */
  static Keypair fromSecretKey(String secret) {
    return LocalKeypair.parse(secret.strip());
  }

  /** Returns the keypair of 32 secret bytes. */
  static Keypair fromSeed(ByteString seed) {
    return new LocalKeypair(seed);
  }
}
