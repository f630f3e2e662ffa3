package dev.operationsgen.runtime;

import org.jspecify.annotations.Nullable;

/** The journal is damaged, in use, from another chain, or cannot be written. */
public class JournalException extends UnrecoverableException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message and perhaps a cause. */
  public JournalException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
