package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.internal.engine.Action;
import java.util.Objects;
import java.util.Optional;

/**
 * What the actions of all generated calls share: a chain, and reverts that a journal can replay.
 */
abstract class EvmAction {
  private final EvmChain chain;
  private final Reverts reverts;

  EvmAction(EvmChain chain, Reverts reverts) {
    this.chain = chain;
    this.reverts = reverts;
  }

  public EvmChain chain() {
    return chain;
  }

  public Action.Convoy newConvoy() {
    return new EvmConvoy(chain);
  }

  public Optional<JsonNode> storeFailure(RuntimeException failure) {
    return reverts.store(failure);
  }

  public RuntimeException restoreFailure(JsonNode stored) {
    return reverts.restore(stored);
  }

  /** Says, for the message about a divergence, all of a write that its arguments do not. */
  final String describe(Message message) {
    return (message.value().signum() == 0 ? "" : " with " + message.value() + " wei")
        + " from "
        + Objects.toString(message.from(), "no signer")
        + describeData(message);
  }

  /** Journals have stored summaries that end so. */
  static String describeData(Message message) {
    return ", "
        + message.data().size()
        + " bytes with hash "
        + message.data().keccak256().slice(0, 4);
  }
}
