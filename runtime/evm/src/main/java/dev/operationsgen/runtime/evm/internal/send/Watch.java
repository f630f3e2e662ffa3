package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.internal.rpc.Mined;

/** Hears what becomes of one write, and can stop it by throwing where that is said. */
public interface Watch {
  Watch NONE = new Watch() {};

  /** Comes each time that it is to get a nonce. If this throws, none of its wave is signed. */
  default void beforeSigning() {}

  /** If this throws, it is not prepared for a multisig either. */
  default void beforePreparing() {}

  default void waiting(String hash, long confirmations, int wanted) {}

  /** It is in a block, where it may have reverted. */
  default void mined(Mined receipt) {}

  default void failed() {}
}
