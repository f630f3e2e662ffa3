package dev.operationsgen.it.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.solana.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;

/**
 * A tiny sBPF program, which runs at any address. If its data begins with 1, it fails with the code
 * that follows. Otherwise it logs the rest as an event, and returns that too.
 */
final class EchoProgram {
  private static final int TEXT = 0x100;
  private static final String SYMBOLS = "\0sol_log_data\0sol_set_return_data\0";
  private static final String SECTIONS =
      "\0.text\0.dynamic\0.dynsym\0.dynstr\0.rel.dyn\0.shstrtab\0";
  private static final int CALL = 0x85;

  /** Each has its opcode, two registers, an offset and a constant. */
  private static final int[][] CODE = {
    {0x79, 2, 1, 0, 0}, // r2 = the number of accounts
    {0x07, 1, 0, 0, 8},
    {0x15, 2, 0, 9, 0}, // While accounts are left:
    {0x71, 3, 1, 0, 0},
    {0x55, 3, 0, 4, 0xff}, // unless it is a repeat,
    {0x79, 3, 1, 80, 0}, // pass its header, its data and its spare room.
    {0x0f, 1, 3, 0, 0},
    {0x07, 1, 0, 0, 88 + 10_240 + 7},
    {0x57, 1, 0, 0, -8},
    {0x07, 1, 0, 0, 8},
    {0x07, 2, 0, 0, -1},
    {0x05, 0, 0, -10, 0},
    {0x79, 7, 1, 0, 0}, // r6 and r7 = the data behind its first byte
    {0x07, 7, 0, 0, -1},
    {0xbf, 6, 1, 0, 0},
    {0x07, 6, 0, 0, 9},
    {0x71, 3, 1, 8, 0},
    {0x55, 3, 0, 2, 1},
    {0x61, 0, 6, 0, 0}, // Fail.
    {0x95, 0, 0, 0, 0},
    {0x7b, 10, 6, -16, 0}, // Log it as a list of one slice.
    {0x7b, 10, 7, -8, 0},
    {0xbf, 1, 10, 0, 0},
    {0x07, 1, 0, 0, -16},
    {0xb7, 2, 0, 0, 1},
    {CALL, 0, 1, 0, -1},
    {0xbf, 1, 6, 0, 0}, // Return it.
    {0xbf, 2, 7, 0, 0},
    {CALL, 0, 1, 0, -1},
    {0xb7, 0, 0, 0, 0},
    {0x95, 0, 0, 0, 0}
  };

  private EchoProgram() {}

  /** Returns its ELF file, with bytes behind it that make another version. */
  static ByteString binary(int extra) {
    int dynamic = TEXT + 8 * CODE.length;
    int symbols = dynamic + 8 * 16;
    int relocations = symbols + 3 * 24;
    int names = relocations + 2 * 16;
    int sectionNames = names + SYMBOLS.length();
    int headers = (sectionNames + SECTIONS.length() + 7) / 8 * 8;
    ByteBuffer out = ByteBuffer.allocate(headers + 7 * 64 + extra).order(ByteOrder.LITTLE_ENDIAN);
    out.put(HexFormat.of().parseHex("7f454c46020101" + "00".repeat(9) + "0300f70001000000"));
    longs(out, TEXT, 64, headers)
        .put(HexFormat.of().parseHex("00000000" + "400038000200400007000600"));
    longs(out.putInt(1).putInt(5), TEXT, TEXT, TEXT, sectionNames - TEXT, sectionNames - TEXT, 8);
    longs(
        out.putInt(2).putInt(6),
        dynamic,
        dynamic,
        dynamic,
        symbols - dynamic,
        symbols - dynamic,
        8);
    out.position(TEXT);
    for (int[] each : CODE) {
      out.put((byte) each[0])
          .put((byte) (each[1] | each[2] << 4))
          .putShort((short) each[3])
          .putInt(each[4]);
    }
    longs(
        out,
        17,
        relocations,
        18,
        32,
        19,
        16,
        6,
        symbols,
        11,
        24,
        5,
        names,
        10,
        SYMBOLS.length(),
        0,
        0);
    longs(out, 0, 0, 0, 1 | 0x10L << 32, 0, 0, SYMBOLS.indexOf("sol_set") | 0x10L << 32, 0, 0);
    int[] calls = IntStream.range(0, CODE.length).filter(i -> CODE[i][0] == CALL).toArray();
    longs(out, TEXT + 8L * calls[0], 1L << 32 | 10, TEXT + 8L * calls[1], 2L << 32 | 10);
    out.put((SYMBOLS + SECTIONS).getBytes(UTF_8)).position(headers + 64);
    section(out, ".text", 1, 6, TEXT, dynamic);
    section(out, ".dynamic", 6, 3, dynamic, symbols);
    section(out, ".dynsym", 11, 2, symbols, relocations);
    section(out, ".rel.dyn", 9, 2, relocations, names);
    section(out, ".dynstr", 3, 2, names, sectionNames);
    section(out, ".shstrtab", 3, 0, sectionNames, sectionNames + SECTIONS.length());
    while (out.hasRemaining()) {
      out.put((byte) 1);
    }
    return ByteString.of(out.array());
  }

  private static void section(
      ByteBuffer out, String name, int type, int flags, int start, int end) {
    longs(
        out.putInt(SECTIONS.indexOf(name)).putInt(type), flags, start, start, end - start, 0, 1, 0);
  }

  private static ByteBuffer longs(ByteBuffer out, long... values) {
    Arrays.stream(values).forEach(out::putLong);
    return out;
  }
}
