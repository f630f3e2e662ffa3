package dev.operationsgen.runtime.internal.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One execution of a step, as a bundle sees it. */
public sealed interface Action<O> {
  /** Returns a new execution of a step. */
  static <O> Action<O> of(Executable<O> step) {
    return step.newAction();
  }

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

    /** Starts a convoy, which every write through the same connection can join. */
    Convoy newConvoy();

    /** Returns where its output, or its failure, is to be had once the convoy has been sent. */
    Supplier<O> join(Convoy convoy, WriteLog log);
  }

  /** Writes that do not depend on each other, and are sent and awaited together. */
  interface Convoy {
    /** Returns once each has ended. */
    void send();
  }

  /** Deploys a contract. */
  interface Deploy extends Write<AddressRef> {
    /** Returns a hash of all that decides which contract it makes. Journals store it. */
    String code();

    /** Returns where its contract will be, if that is known beforehand. */
    Optional<String> address();

    /** Returns it with the type, version, qualifier and labels of a reference. */
    Step<AddressRef> filedAs(AddressRef ref);

    /** Returns whether a write deploys under the same chain, type, version and qualifier. */
    boolean hasKeyOf(JournalRecord.Write other);

    /** Returns whether a write deploys the same code with the same arguments. */
    boolean hasCodeOf(JournalRecord.Write other);

    /**
     * Follows another write's open transaction to its end, and returns the contract that it made.
     */
    Optional<AddressRef> settle(WriteLog other);

    /** Throws unless the chain has a contract at a reference's address. */
    void requireContractAt(AddressRef ref, String source);
  }

  /** Runs a user's code. */
  non-sealed interface Handled<O> extends Action<O> {
    boolean isSequence();

    /** Returns a digest of what its handler has captured; see {@link Captures}. */
    String captures();

    /** Returns whether the input has changed, which its JSON need not show. */
    boolean prepareRetry(int attempt, RuntimeException failure);

    /** Takes the input that an earlier run's last attempt had, and returns whether it could. */
    boolean resumeWith(JsonNode input);

    @Nullable O run(Bundle bundle) throws Exception;
  }
}
