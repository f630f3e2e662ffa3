package dev.operationsgen.runtime.internal.json;

import dev.operationsgen.runtime.InvalidFileException;

/** The cause of an {@link InvalidFileException}, for a reader that gathers and sorts many. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Position position;

  private Fault(Position position, String message) {
    super(message, null, false, false);
    this.position = position;
  }

  public static InvalidFileException at(Position position, String message) {
    return of(position + ": " + message, position, message);
  }

  static InvalidFileException of(String whole, Position position, String message) {
    InvalidFileException error = new InvalidFileException(whole);
    error.initCause(new Fault(position, message));
    return error;
  }

  public Position position() {
    return position;
  }
}
