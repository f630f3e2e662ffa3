package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;

/** An account is missing, or is not what it was read as. */
public final class AccountException extends OperationException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public AccountException(String message) {
    super(message);
  }

  static Cluster.Account require(SolanaChain chain, PublicKey address, String what) {
    return chain
        .cluster
        .account(address)
        .orElseThrow(
            () -> new AccountException("there is no " + what + " at " + address + " on " + chain));
  }

  static ByteString dataOf(SolanaChain chain, PublicKey address, PublicKey owner, String what) {
    Cluster.Account account = require(chain, address, what);
    if (!account.owner().equals(owner)) {
      throw new AccountException(
          address + " is no " + what + " of " + owner + ": it belongs to " + account.owner());
    }
    return account.data();
  }
}
