package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Optional;

/**
 * What the actions of all calls share: a chain, an identity, and failures that a journal can
 * replay.
 */
abstract class SolanaAction {
  private final SolanaChain chain;
  private final String id;
  private final JsonNode input;

  SolanaAction(SolanaChain chain, String id, JsonNode input) {
    this.chain = chain;
    this.id = id;
    this.input = input;
  }

  static void requireNoRunningStep(String call) {
    if (Scope.isInHandler()) {
      throw new IllegalStateException(
          call
              + " was not sent: inside a running step, a write goes through bundle.execute(call), which records it");
    }
  }

  public SolanaChain chain() {
    return chain;
  }

  public JsonNode input() {
    return input;
  }

  /** Journals keep its hash, so it may never change. */
  public String identity() {
    return String.join(
        " ",
        "solana",
        id,
        chain.selector().toString(),
        chain.account(),
        StoredValues.canonical(input));
  }

  public Optional<JsonNode> storeFailure(RuntimeException failure) {
    return failure instanceof ProgramException failed
        ? Optional.of(StoredValues.store(failed.facts))
        : Optional.empty();
  }

  public RuntimeException restoreFailure(JsonNode stored) {
    return new ProgramException(
        requireNonNull(StoredValues.restore(stored, ProgramException.Facts.class)));
  }
}
