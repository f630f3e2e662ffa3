package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.OperationException;
import org.jspecify.annotations.Nullable;

/** A node could not be reached, or answered with an error. The message never holds credentials. */
public sealed class RpcException extends OperationException permits TransactionRefusedException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message and perhaps a cause. */
  public RpcException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
