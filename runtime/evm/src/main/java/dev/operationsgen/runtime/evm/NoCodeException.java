package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;

/**
 * There is no contract at an address. A write to it would succeed, do nothing and keep any ether.
 */
public final class NoCodeException extends OperationException {
  private static final long serialVersionUID = 1L;

  NoCodeException(String what, Address address, ChainSelector chain) {
    this(
        what
            + ": there is no code at "
            + address
            + " on chain "
            + chain
            + "; check the address and the chain");
  }

  /** A replayed failure is made from its message. */
  NoCodeException(String message) {
    super(message);
  }
}
