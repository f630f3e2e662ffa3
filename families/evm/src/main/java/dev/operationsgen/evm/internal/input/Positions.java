package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Location;
import java.nio.file.Path;

/** Finds lines and columns. */
final class Positions {
  private Positions() {}

  static Location in(String text, int index, Path file) {
    int line = 1 + (int) text.substring(0, index).chars().filter(c -> c == '\n').count();
    return new Location(file, line, index - text.lastIndexOf('\n', index - 1));
  }
}
