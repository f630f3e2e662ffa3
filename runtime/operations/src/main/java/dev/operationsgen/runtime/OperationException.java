package dev.operationsgen.runtime;

import org.jspecify.annotations.Nullable;

/** A step failed. This is also what a handler's checked exception is wrapped in. */
public class OperationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public OperationException(String message) {
    super(message);
  }

  /** Creates an exception with a message and a cause. */
  public OperationException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
