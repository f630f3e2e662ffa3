package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * A 64-bit digest of content: CRC-32 beside CRC-32C. Both run in hardware from the JVM's first
 * instruction, where SHA-256 would take longer than the rest of an up-to-date run. It detects
 * change, not forgery; {@code check} never relies on it.
 */
final class Digest {
  /** Stands for a file that cannot be read, and matches no content. */
  static final String UNREADABLE = "unreadable";

  private final CRC32 first = new CRC32();
  private final CRC32C second = new CRC32C();

  static String of(Path file) {
    Digest digest = new Digest();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[32 << 10];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.add(buffer, count);
      }
      return digest.toString();
    } catch (IOException e) {
      return UNREADABLE;
    }
  }

  static String of(byte[] bytes) {
    return new Digest().add(bytes, bytes.length).toString();
  }

  static String of(String text) {
    return of(text.getBytes(UTF_8));
  }

  private Digest add(byte[] bytes, int count) {
    first.update(bytes, 0, count);
    second.update(bytes, 0, count);
    return this;
  }

  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
  }
}
