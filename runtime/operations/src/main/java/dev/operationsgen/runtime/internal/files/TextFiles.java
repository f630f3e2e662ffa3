package dev.operationsgen.runtime.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads text in whichever Unicode encoding an editor or a shell saved it. */
public final class TextFiles {
  private static final long MAX_BYTES = 256L << 20;

  private TextFiles() {}

  /** Stands for bytes that are not text. U+FFFD would not do, since a text may hold that. */
  public static final String BROKEN = Character.toString(0xFFFF);

  /** Returns the text without a byte-order mark. */
  public static String read(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new IOException("it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
    return decode(Files.readAllBytes(file));
  }

  public static String decode(byte[] bytes) throws IOException {
    String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    String charset = "UTF-8";
    if (head.matches("0000..(?!00)..")) {
      charset = "UTF-32BE";
    } else if (head.matches("(?!00)....0000")) {
      charset = "UTF-32LE";
    } else if (head.matches("(feff|00).*")) {
      charset = "UTF-16BE";
    } else if (head.matches("(fffe|..00).*")) {
      charset = "UTF-16LE";
    }
    return Charset.forName(charset)
        .newDecoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .replaceWith(BROKEN)
        .decode(ByteBuffer.wrap(bytes))
        .toString()
        .replaceFirst("^\\x{FEFF}+", "");
  }
}
