package dev.operationsgen.runtime;

/**
 * A file cannot be read or written. The message names the file, the line where known, and the
 * cause.
 */
public final class InvalidFileException extends UnrecoverableException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public InvalidFileException(String message) {
    super(message);
  }
}
