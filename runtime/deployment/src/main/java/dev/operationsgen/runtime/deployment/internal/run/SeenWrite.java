package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import org.jspecify.annotations.Nullable;

/**
 * A write that a step has made.
 *
 * @param receipt absent if it was prepared
 */
public record SeenWrite(ChainEntry chain, Intent intent, Route route, @Nullable Mined receipt) {
  /** Who sends it, and when. */
  public enum Route {
    SENT,
    /** An earlier run has signed it. */
    TAKEN_UP,
    PREPARED
  }

  public Message message() {
    return intent.message();
  }
}
