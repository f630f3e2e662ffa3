package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.OperationException;

/** A node could not be reached, or has refused. The message never holds credentials. */
public final class SolanaRpcException extends OperationException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public SolanaRpcException(String message) {
    super(message);
  }
}
