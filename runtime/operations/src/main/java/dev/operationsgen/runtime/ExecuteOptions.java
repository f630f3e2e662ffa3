package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

/** How a bundle executes one step. Immutable. */
public final class ExecuteOptions {
  private static final ExecuteOptions DEFAULTS =
      new ExecuteOptions(RetryPolicy.attempts(1), "", false, false);

  final RetryPolicy retry;
  final String idempotencyKey;
  final boolean forced;
  final boolean divergenceAllowed;

  private ExecuteOptions(
      RetryPolicy retry, String idempotencyKey, boolean forced, boolean divergenceAllowed) {
    this.retry = requireNonNull(retry, "retry");
    this.idempotencyKey = requireNonNull(idempotencyKey, "idempotencyKey");
    this.forced = forced;
    this.divergenceAllowed = divergenceAllowed;
  }

  /** Returns the options of a plain {@link Bundle#execute(Step)}: one attempt, and no key. */
  public static ExecuteOptions defaults() {
    return DEFAULTS;
  }

  /** Tries a failed step again under a policy. */
  public ExecuteOptions withRetry(RetryPolicy policy) {
    return new ExecuteOptions(policy, idempotencyKey, forced, divergenceAllowed);
  }

  /** Adds a key to the step's identity, so that it matches only records with the same key. */
  public ExecuteOptions withIdempotencyKey(String key) {
    return new ExecuteOptions(retry, key, forced, divergenceAllowed);
  }

  /**
   * Executes the step although the journal has its result, once per journal. The steps inside a
   * forced operation still replay, unless they are forced too.
   */
  public ExecuteOptions forced() {
    return new ExecuteOptions(retry, idempotencyKey, true, divergenceAllowed);
  }

  /**
   * Lets this step, and the steps inside it, write although the script no longer matches its
   * journal. The write that {@link DivergenceException} showed is not undone, and it still refuses
   * other writes that may be copies of it. If this step failed in a run that went on to write, it
   * is tried anew. A step that has finished is replayed all the same.
   */
  public ExecuteOptions allowingDivergence() {
    return new ExecuteOptions(retry, idempotencyKey, forced, true);
  }
}
