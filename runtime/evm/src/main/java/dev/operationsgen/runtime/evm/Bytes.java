package dev.operationsgen.runtime.evm;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.internal.ChainValue;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Hash;

/** An immutable sequence of bytes. In JSON it is hex with {@code 0x}. */
public final class Bytes implements Comparable<Bytes>, ChainValue {
  /** No bytes. */
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private final byte[] array;

  /** Takes an array that nothing else may change. */
  Bytes(byte[] array) {
    this.array = array;
  }

  /** Copies an array. */
  public static Bytes of(byte[] bytes) {
    return new Bytes(bytes.clone());
  }

  /** Parses an even number of hex digits, with or without {@code 0x}. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Bytes fromHex(String hex) {
    int start = hex.startsWith("0x") || hex.startsWith("0X") ? 2 : 0;
    if ((hex.length() - start) % 2 != 0) {
      throw new IllegalArgumentException(
          "hex needs an even number of digits, not " + (hex.length() - start));
    }
    return new Bytes(HexFormat.of().parseHex(hex.substring(start)));
  }

  /** Returns the UTF-8 encoding of a text, which may not hold half a surrogate pair. */
  public static Bytes utf8(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
        throw new IllegalArgumentException(
            "the text holds half a surrogate pair, which UTF-8 cannot encode");
      }
    }
    return new Bytes(text.getBytes(UTF_8));
  }

  /** Returns the number of bytes. */
  public int size() {
    return array.length;
  }

  /** Returns the bytes from {@code from} up to, but without, {@code to}. */
  public Bytes slice(int from, int to) {
    Objects.checkFromToIndex(from, to, array.length);
    return new Bytes(Arrays.copyOfRange(array, from, to));
  }

  /** Returns these bytes followed by others. */
  public Bytes concat(Bytes other) {
    byte[] joined = Arrays.copyOf(array, array.length + other.array.length);
    System.arraycopy(other.array, 0, joined, array.length, other.array.length);
    return new Bytes(joined);
  }

  /** Returns the Keccak-256 hash. */
  public Bytes keccak256() {
    return new Bytes(Hash.sha3(array));
  }

  /** Returns a copy of the bytes. */
  public byte[] toByteArray() {
    return array.clone();
  }

  /** Returns lower-case hex with {@code 0x}. */
  @JsonValue
  public String toHex() {
    return "0x" + HexFormat.of().formatHex(array);
  }

  byte[] array() {
    return array;
  }

  boolean startsWith(Bytes prefix) {
    return array.length >= prefix.size()
        && Arrays.equals(array, 0, prefix.size(), prefix.array, 0, prefix.size());
  }

  /** Compares byte by byte, unsigned. */
  @Override
  public int compareTo(Bytes other) {
    return Arrays.compareUnsigned(array, other.array);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes bytes && Arrays.equals(array, bytes.array);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(array);
  }

  @Override
  public String toString() {
    return toHex();
  }
}
