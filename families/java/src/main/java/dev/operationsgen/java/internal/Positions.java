package dev.operationsgen.java.internal;

import dev.operationsgen.core.Location;
import java.nio.file.Path;

/** Finds lines and columns. */
public final class Positions {
  private Positions() {}

  public static Location in(String text, int index, Path file) {
    int line = 1 + (int) text.substring(0, index).chars().filter(c -> c == '\n').count();
    return new Location(file, line, index - text.lastIndexOf('\n', index - 1));
  }
}
