package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.Result;
import org.jspecify.annotations.Nullable;

/** What becomes of a step. {@link Rules} makes it. */
public sealed interface Decision {
  /** Give the recorded result. */
  record Replay(Result result) implements Decision {}

  /** Run a finished operation's handler over its records, so that it shows its chains. */
  record Recheck(Result result) implements Decision {}

  /**
   * Run an operation's handler over a result's records, to see whether it is the one that gave it.
   */
  record Verify(Result result) implements Decision {}

  /** Throw the recorded failure. */
  record Fail(Failure failure) implements Decision {}

  /**
   * Execute it.
   *
   * @param reopens whether that is despite a failure which would be replayed
   * @param replaces the recorded write that it has leave to pass, and is most like
   */
  record Attempt(boolean reopens, @Nullable String replaces) implements Decision {}

  /** Sign nothing, and say this. */
  record Refuse(String message) implements Decision {}

  /**
   * End the handler around it, which runs over its records only and has come to their end.
   *
   * @param reopens whether the step is to be tried anew
   */
  record Unrecorded(boolean reopens) implements Decision {}
}
