package dev.operationsgen.runtime.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.internal.ChainValue;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable string of bytes. Its text and its JSON are hex with {@code 0x}. */
public final class ByteString implements ChainValue {
  /** No bytes. */
  public static final ByteString EMPTY = new ByteString(new byte[0]);

  final byte[] bytes;

  /** Takes an array that nothing else may change. */
  ByteString(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Returns a copy of an array. */
  public static ByteString of(byte[] bytes) {
    return new ByteString(bytes.clone());
  }

  /** Reads hex, with or without {@code 0x}. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static ByteString fromHex(String hex) {
    try {
      return new ByteString(HexFormat.of().parseHex(hex.startsWith("0x") ? hex.substring(2) : hex));
    } catch (IllegalArgumentException e) {
      // The cause would quote what may be a key.
      throw new IllegalArgumentException("it is not hex with two digits for each byte");
    }
  }

  /** Returns a text's UTF-8. */
  public static ByteString utf8(String text) {
    return new ByteString(text.getBytes(UTF_8));
  }

  /** Returns the number of bytes. */
  public int size() {
    return bytes.length;
  }

  /** Returns the bytes from one position up to, but without, another. */
  public ByteString slice(int from, int to) {
    Objects.checkFromToIndex(from, to, bytes.length);
    return new ByteString(Arrays.copyOfRange(bytes, from, to));
  }

  /** Returns these bytes followed by others. */
  public ByteString concat(ByteString other) {
    return new ByteString(
        ByteBuffer.allocate(size() + other.size()).put(bytes).put(other.bytes).array());
  }

  /** Returns whether it begins with some bytes. */
  public boolean startsWith(ByteString start) {
    return size() >= start.size()
        && Arrays.equals(bytes, 0, start.size(), start.bytes, 0, start.size());
  }

  /** Returns its SHA-256. */
  public ByteString sha256() {
    try {
      return new ByteString(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** Returns a copy of the bytes. */
  public byte[] toByteArray() {
    return bytes.clone();
  }

  /** Returns hex in lower case, with {@code 0x}. */
  @JsonValue
  public String toHex() {
    return "0x" + HexFormat.of().formatHex(bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ByteString that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return toHex();
  }
}
