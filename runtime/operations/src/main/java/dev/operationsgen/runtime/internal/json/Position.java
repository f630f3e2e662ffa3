package dev.operationsgen.runtime.internal.json;

/** A place in a file, counted from 1. Without a line it is the file as a whole. */
public record Position(String file, int line, int column) {
  public static Position of(Object file) {
    return new Position(file.toString(), 0, 0);
  }

  @Override
  public String toString() {
    return line == 0 ? file : file + ":" + line + ":" + column;
  }
}
