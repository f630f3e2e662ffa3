package dev.operationsgen.runtime.internal.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One execution of a step, as a bundle sees it. */
public sealed interface Action<O> {
  /** Returns the chains that a journal must recognise before this replays. */
  List<Chain> chains();

  /** Returns a text that is equal for identical steps, in every run and release. */
  String identity();

  JsonNode input();

  JsonNode storeOutput(@Nullable O output);

  @Nullable O restoreOutput(JsonNode stored);

  /** A step on one chain. */
  sealed interface OnChain<O> extends Action<O> {
    Chain chain();

    @Override
    default List<Chain> chains() {
      return List.of(chain());
    }

    /** Returns a failure that the chain itself gave, in the form that a replay needs. */
    Optional<JsonNode> storeFailure(RuntimeException failure);

    RuntimeException restoreFailure(JsonNode stored);
  }

  /** Changes nothing. */
  non-sealed interface Read<O> extends OnChain<O> {
    @Nullable O read();
  }

  /** Sends or prepares a transaction. */
  non-sealed interface Write<O> extends OnChain<O> {
    /** Describes the write in one line, with all that tells it from a similar one. */
    String summary();

    O write(WriteLog log);
  }

  /** Runs a user's code. */
  non-sealed interface Handled<O> extends Action<O> {
    boolean isSequence();

    void prepareRetry(int attempt, RuntimeException failure);

    /** Takes the input that an earlier run's last attempt had, and returns whether it could. */
    boolean resumeWith(JsonNode input);

    @Nullable O run(Bundle bundle) throws Exception;
  }
}
