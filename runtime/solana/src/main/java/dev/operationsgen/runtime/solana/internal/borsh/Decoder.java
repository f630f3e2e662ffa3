package dev.operationsgen.runtime.solana.internal.borsh;

import dev.operationsgen.runtime.internal.json.BadValue;
import java.util.Arrays;
import java.util.function.Supplier;

/** Bytes that are being read. It allocates no more than they could hold, and nests only so deep. */
public final class Decoder {
  private static final int DEEPEST = 200;

  /** Bounds the lists of values that take no bytes. */
  private static final int SPARE_ITEMS = 65_536;

  private static final int ITEMS_PER_BYTE = 32;

  private final byte[] data;
  private int position;
  private int depth;
  private long itemsLeft;

  public Decoder(byte[] data, int start) {
    this.data = data;
    this.position = start;
    this.itemsLeft = SPARE_ITEMS + (long) ITEMS_PER_BYTE * data.length;
  }

  public int left() {
    return data.length - position;
  }

  public void skip(long count) {
    if (count > left()) {
      throw new BadValue("it needs " + count + " bytes, and " + left() + " are left");
    }
    position += (int) count;
  }

  /** Reads an unsigned number, or all 64 bits. */
  public long number(int width) {
    skip(width);
    long value = 0;
    for (int i = 1; i <= width; i++) {
      value = (value << Byte.SIZE) | (data[position - i] & 0xff);
    }
    return value;
  }

  public byte[] bytes(long count) {
    skip(count);
    return Arrays.copyOfRange(data, position - (int) count, position);
  }

  /** Reads a tag, which has to be below a number. */
  public int tag(int width, int count, String what) {
    long tag = number(width);
    if (tag >= count) {
      throw new BadValue(tag + " is no " + what);
    }
    return (int) tag;
  }

  /** Admits a list before it is allocated. */
  public int items(long count, long leastSize) {
    itemsLeft -= count;
    if (itemsLeft < 0 || (leastSize > 0 && count > left() / leastSize)) {
      throw new BadValue("it claims " + count + " items, and " + left() + " bytes are left");
    }
    return (int) count;
  }

  public <T> T nested(Supplier<T> reader) {
    if (++depth > DEEPEST) {
      throw new BadValue("it is nested deeper than " + DEEPEST + " levels");
    }
    T value = reader.get();
    depth--;
    return value;
  }
}
