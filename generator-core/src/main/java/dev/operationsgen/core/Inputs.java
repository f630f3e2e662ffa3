package dev.operationsgen.core;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;

/**
 * A family's view of the disk. Every path asked about is noted, present or not, so that {@code
 * watch} knows what to follow. Safe for several threads. Only the core implements this interface.
 */
public interface Inputs {
  /** Returns whether the path is a regular file. */
  boolean isFile(Path path);

  /** Returns whether the path is a folder. */
  boolean isFolder(Path path);

  /** Returns a folder's entries in order of name, or none if there is no such folder. */
  List<Path> list(Path folder) throws IOException;

  /**
   * Opens a text file. UTF-8, UTF-16 and UTF-32 are told apart, a byte-order mark is dropped, and
   * bytes that are not text read as U+FFFD.
   *
   * @throws IOException if the file cannot be read or is larger than {@code maxBytes}; its message
   *     gives the cause in words for the user
   */
  Reader open(Path file, long maxBytes) throws IOException;

  /** Reads all that {@link #open} gives. */
  default String read(Path file, long maxBytes) throws IOException {
    try (Reader reader = open(file, maxBytes)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    }
  }
}
