package dev.operationsgen.runtime.evm;

import java.nio.ByteBuffer;

/** Bounds-checked access to encoded data. Trailing bytes are allowed, as old Vyper returns them. */
final class Decoder {
  // Offsets may overlap, so that a little data could otherwise decode to gigabytes.
  private static final int MAX_INFLATION = 16;

  private final ByteBuffer buffer;
  private long budget;
  private long furthest;

  Decoder(Bytes data) {
    buffer = ByteBuffer.wrap(data.array());
    budget = (long) MAX_INFLATION * data.size();
  }

  void require(int position, long count) {
    if (position + count > buffer.capacity()) {
      throw new BadValue(
          "the data ends after "
              + buffer.capacity()
              + " bytes, but "
              + (position + count)
              + " are needed");
    }
  }

  /** Returns the buffer, placed to read {@code count} bytes. */
  ByteBuffer at(int position, long count) {
    require(position, count);
    furthest = Math.max(furthest, position + count);
    budget -= count;
    if (budget < 0) {
      throw new BadValue(
          "its offsets overlap, so that it would decode to more than "
              + MAX_INFLATION
              + " times its size");
    }
    return buffer.position(position);
  }

  boolean wasReadToEnd() {
    return furthest == buffer.capacity();
  }

  /** Reads a length or an offset, neither of which can exceed the size of the data. */
  int count(int position) {
    ByteBuffer word = at(position, Encoder.WORD);
    long high = word.getLong(position) | word.getLong(position + 8) | word.getLong(position + 16);
    long count = word.getLong(position + 24);
    if (high != 0 || count < 0 || count > buffer.capacity()) {
      throw new BadValue(
          "a length or offset points beyond the " + buffer.capacity() + " bytes of data");
    }
    return (int) count;
  }
}
