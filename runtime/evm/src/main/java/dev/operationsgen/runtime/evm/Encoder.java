package dev.operationsgen.runtime.evm;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing buffer of zeroed ABI words. */
final class Encoder {
  static final int WORD = 32;

  private ByteBuffer buffer;
  private int size;

  Encoder(Bytes prefix, int expectedSize) {
    buffer = ByteBuffer.allocate(prefix.size() + expectedSize).put(prefix.array());
    size = prefix.size();
  }

  int size() {
    return size;
  }

  /** Appends zeros and returns where they start. */
  int reserve(int count) {
    int start = size;
    size = Math.addExact(size, count);
    if (size > buffer.capacity()) {
      buffer =
          ByteBuffer.wrap(Arrays.copyOf(buffer.array(), Math.max(size, 2 * buffer.capacity())));
    }
    return start;
  }

  ByteBuffer at(int position) {
    return buffer.position(position);
  }

  /** Writes a length or an offset into a reserved word. */
  void putCount(int position, int count) {
    buffer.putInt(position + WORD - Integer.BYTES, count);
  }

  Bytes toBytes() {
    return new Bytes(
        size == buffer.capacity() ? buffer.array() : Arrays.copyOf(buffer.array(), size));
  }
}
