package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.UnrecoverableException;

/** Another transaction, perhaps a cancellation, took this one's nonce. It can never be mined. */
public final class TransactionReplacedException extends UnrecoverableException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public TransactionReplacedException(String message) {
    super(message);
  }
}
