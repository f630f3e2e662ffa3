package dev.operationsgen.runtime.evm.internal.abi;

import dev.operationsgen.runtime.internal.json.BadValue;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Bounds-checked access to encoded data. Trailing bytes are allowed, as old Vyper returns them. */
public final class Decoder {
  // Offsets may overlap, so that a little data could otherwise decode to gigabytes.
  private static final int MAX_INFLATION = 16;

  private final ByteBuffer buffer;
  private final int size;
  private long budget;
  private long furthest;

  public Decoder(byte[] data) {
    this(data, 0);
  }

  private Decoder(byte[] data, int padding) {
    buffer = ByteBuffer.wrap(padding == 0 ? data : Arrays.copyOf(data, data.length + padding));
    size = data.length;
    budget = (long) MAX_INFLATION * buffer.capacity();
  }

  /** Solidity 0.4 leaves the last bytes of a log's dynamic value without their padding. */
  public static Decoder ofLog(byte[] data) {
    return new Decoder(data, -data.length & (Encoder.WORD - 1));
  }

  /** Like {@link #at}, for bytes that are padded to a whole word. */
  public ByteBuffer paddedAt(int position, int count, int withPadding) {
    require(position, position + (long) withPadding <= buffer.capacity() ? count : withPadding);
    return take(position, withPadding);
  }

  public void require(int position, long count) {
    if (position + count > size) {
      throw new BadValue(
          "the data ends after " + size + " bytes, but " + (position + count) + " are needed");
    }
  }

  /** Returns the buffer, placed to read {@code count} bytes. */
  public ByteBuffer at(int position, long count) {
    require(position, count);
    return take(position, count);
  }

  private ByteBuffer take(int position, long count) {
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

  public boolean wasReadToEnd() {
    return furthest == buffer.capacity();
  }

  /** Reads a length or an offset, neither of which can exceed the size of the data. */
  public int count(int position) {
    ByteBuffer word = at(position, Encoder.WORD);
    long high = word.getLong(position) | word.getLong(position + 8) | word.getLong(position + 16);
    long count = word.getLong(position + 24);
    if (high != 0 || count < 0 || count > size) {
      throw new BadValue("a length or offset points beyond the " + size + " bytes of data");
    }
    return (int) count;
  }
}
