package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.OperationException;

/** Bytes are not a value of the type as which they were read. */
public final class BorshDecodingException extends OperationException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public BorshDecodingException(String message) {
    super(message);
  }
}
