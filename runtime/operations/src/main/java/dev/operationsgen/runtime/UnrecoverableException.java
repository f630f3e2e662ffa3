package dev.operationsgen.runtime;

import org.jspecify.annotations.Nullable;

/** A failure after which no {@link RetryPolicy} tries again, also when it is only a cause. */
public class UnrecoverableException extends OperationException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public UnrecoverableException(String message) {
    super(message);
  }

  /** Creates an exception with a message and a cause. */
  public UnrecoverableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
