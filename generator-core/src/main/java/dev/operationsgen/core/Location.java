package dev.operationsgen.core;

import dev.operationsgen.core.internal.PathText;
import java.nio.file.Path;

/**
 * A place in an input file.
 *
 * @param file the file
 * @param line counted from 1, or 0 for the file as a whole
 * @param column counted from 1, or 0 for the file as a whole
 */
public record Location(Path file, int line, int column) {
  /** Returns the location of a file as a whole. */
  public static Location of(Path file) {
    return new Location(file, 0, 0);
  }

  /**
   * Returns {@code file:line:column}, with the file relative to the working folder if it is inside.
   */
  @Override
  public String toString() {
    String name = PathText.display(file);
    return line == 0 ? name : name + ":" + line + ":" + column;
  }
}
