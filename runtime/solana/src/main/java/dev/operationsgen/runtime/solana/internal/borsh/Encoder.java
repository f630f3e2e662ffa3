package dev.operationsgen.runtime.solana.internal.borsh;

import java.util.Arrays;

/** Bytes that are being written, little-endian. */
public final class Encoder {
  private byte[] buffer = new byte[128];
  private int size;

  private void reserve(int more) {
    if (more > buffer.length - size) {
      buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, Math.addExact(size, more)));
    }
  }

  public void number(long value, int width) {
    reserve(width);
    for (int i = 0; i < width; i++) {
      buffer[size++] = (byte) (value >>> (Byte.SIZE * i));
    }
  }

  public void bytes(byte[] bytes) {
    reserve(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
  }

  public void zeros(int count) {
    reserve(count);
    size += count;
  }

  /** Writes a message's kind of length: seven bits to a byte. */
  public void compact(int length) {
    if (length > 0xffff) {
      throw new IllegalArgumentException(
          "a message cannot hold " + length + " items or bytes in one place");
    }
    for (int rest = length; ; rest >>= 7) {
      number(rest < 0x80 ? rest : (rest & 0x7f) | 0x80, 1);
      if (rest < 0x80) {
        return;
      }
    }
  }

  public byte[] toArray() {
    return Arrays.copyOf(buffer, size);
  }
}
