package dev.operationsgen.runtime.evm;

/**
 * The node refused a transaction, for example for lack of funds. It was not sent, and the next
 * transaction takes its nonce.
 */
public final class TransactionRefusedException extends RpcException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public TransactionRefusedException(String message) {
    super(message, null);
  }
}
