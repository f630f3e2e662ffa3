package dev.operationsgen.runtime.evm.internal.abi;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing buffer of zeroed ABI words. */
public final class Encoder {
  public static final int WORD = 32;

  private ByteBuffer buffer;
  private int size;

  public Encoder(byte[] prefix, int expectedSize) {
    buffer = ByteBuffer.allocate(prefix.length + expectedSize).put(prefix);
    size = prefix.length;
  }

  public int size() {
    return size;
  }

  /** Appends zeros and returns where they start. */
  public int reserve(int count) {
    int start = size;
    size = Math.addExact(size, count);
    if (size > buffer.capacity()) {
      buffer =
          ByteBuffer.wrap(Arrays.copyOf(buffer.array(), Math.max(size, 2 * buffer.capacity())));
    }
    return start;
  }

  public ByteBuffer at(int position) {
    return buffer.position(position);
  }

  /** Writes a length or an offset into a reserved word. */
  public void putCount(int position, int count) {
    buffer.putInt(position + WORD - Integer.BYTES, count);
  }

  public byte[] toArray() {
    return size == buffer.capacity() ? buffer.array() : Arrays.copyOf(buffer.array(), size);
  }
}
