package dev.operationsgen.runtime;

/**
 * A step was refused, because by the journal it could make a write twice. Nothing was sent. The
 * message says why, and how to go on.
 *
 * @see ExecuteOptions#allowingDivergence()
 */
public final class DivergenceException extends JournalException {
  private static final long serialVersionUID = 1L;

  DivergenceException(String message) {
    super(message, null);
  }
}
