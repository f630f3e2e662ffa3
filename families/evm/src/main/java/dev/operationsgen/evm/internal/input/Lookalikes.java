package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.Positions;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what looks like a contract in a file that gave none, or less than one, to the parser. */
final class Lookalikes {
  private static final int SEARCHED_CHARS = 16 << 20;

  private static final Pattern ABI =
      Pattern.compile(
          "type\\\\?[\"']?\\s*:\\s*(\\\\?[\"'](function|event)\\\\?[\"']|(function|event)$)"
              + "|[\\[,]\\s*[\"'`](function|event) [\\w$]+\\("
              + "|\"outputs\"\\s*:\\s*\\[|\\A\\s*\\[\\s*\"[\\w$]+\\(|\\Afunction [\\w$]+\\([^{\\n]*\\)[^{\\n]*$",
          Pattern.MULTILINE);

  /** What solc and Vyper make starts with a push. */
  private static final Pattern CODE = Pattern.compile("[\"'](0x)?(6[01]|34|5f)\\p{XDigit}{70}");

  private Lookalikes() {}

  static Optional<Location> abiIn(Path file, Inputs inputs) {
    return find(ABI, file, inputs);
  }

  static Optional<Location> codeIn(Path file, Inputs inputs) {
    return find(CODE, file, inputs);
  }

  /** A file that cannot be read may hold anything. */
  private static Optional<Location> find(Pattern pattern, Path file, Inputs inputs) {
    StringBuilder text = new StringBuilder();
    try (Reader reader = inputs.open(file, Long.MAX_VALUE)) {
      char[] buffer = new char[16 << 10];
      for (int n = reader.read(buffer);
          n > 0 && text.length() < SEARCHED_CHARS;
          n = reader.read(buffer)) {
        text.append(buffer, 0, n);
      }
    } catch (IOException e) {
      return Optional.of(Location.of(file));
    }
    Matcher found = pattern.matcher(text);
    return found.find()
        ? Optional.of(Positions.in(text.toString(), found.start(), file))
        : Optional.empty();
  }
}
