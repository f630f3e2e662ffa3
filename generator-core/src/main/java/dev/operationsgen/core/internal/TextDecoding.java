package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Opens text in whichever Unicode encoding an editor or a shell saved it. */
final class TextDecoding {
  private TextDecoding() {}

  static Reader open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(4);
      String head = HexFormat.of().formatHex(in.readNBytes(4));
      in.reset();
      Reader reader = new BufferedReader(new InputStreamReader(in, charset(head)));
      reader.mark(1);
      while (reader.read() == 0xFEFF) {
        reader.mark(1);
      }
      reader.reset();
      return reader;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Gives what {@link #open} does, in a fraction of the time that a new JVM needs for that. */
  static String read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    String text =
        new String(bytes, charset(HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length))));
    int start = 0;
    while (start < text.length() && text.charAt(start) == 0xFEFF) {
      start++;
    }
    return text.substring(start);
  }

  /** Every format read here starts with ASCII, so zero bytes give away a file without a mark. */
  private static Charset charset(String head) {
    if (head.startsWith("0000")) {
      return Charset.forName("UTF-32BE");
    } else if (head.startsWith("0000", 4)) {
      return Charset.forName("UTF-32LE");
    } else if (head.startsWith("feff") || head.startsWith("00")) {
      return StandardCharsets.UTF_16BE;
    } else if (head.startsWith("fffe") || head.startsWith("00", 2)) {
      return StandardCharsets.UTF_16LE;
    }
    return UTF_8;
  }
}
