package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

/** How a bundle executes one step. Immutable. */
public final class ExecuteOptions {
  private static final ExecuteOptions DEFAULTS =
      new ExecuteOptions(RetryPolicy.attempts(1), "", false, false, false);

  final RetryPolicy retry;
  final String idempotencyKey;
  final boolean forced;
  final boolean divergenceAllowed;
  final boolean anew;

  private ExecuteOptions(
      RetryPolicy retry,
      String idempotencyKey,
      boolean forced,
      boolean divergenceAllowed,
      boolean anew) {
    this.retry = requireNonNull(retry, "retry");
    this.idempotencyKey = requireNonNull(idempotencyKey, "idempotencyKey");
    this.forced = forced;
    this.divergenceAllowed = divergenceAllowed;
    this.anew = anew;
  }

  /** Returns the options of a plain {@link Bundle#execute(Step)}: one attempt, and no key. */
  public static ExecuteOptions defaults() {
    return DEFAULTS;
  }

  /** Tries a failed step again under a policy. */
  public ExecuteOptions withRetry(RetryPolicy policy) {
    return new ExecuteOptions(policy, idempotencyKey, forced, divergenceAllowed, anew);
  }

  /** Adds a key to the step's identity, so that it matches only records with the same key. */
  public ExecuteOptions withIdempotencyKey(String key) {
    return new ExecuteOptions(retry, key, forced, divergenceAllowed, anew);
  }

  /**
   * Executes the step although the journal has its result, once per journal. The steps inside a
   * forced operation still replay, unless they are forced too.
   */
  public ExecuteOptions forced() {
    return new ExecuteOptions(retry, idempotencyKey, true, divergenceAllowed, anew);
  }

  /**
   * Lets this step, and the steps inside it, write although the script no longer matches its
   * journal. The write that {@link DivergenceException} showed is not undone, and it still refuses
   * other writes that may be copies of it. A step that has finished is replayed all the same.
   *
   * <p>Added to a step whose failure is replayed, and that was never refused, it also acts as
   * {@link #tryingAnew()}.
   */
  public ExecuteOptions allowingDivergence() {
    return new ExecuteOptions(retry, idempotencyKey, forced, true, anew);
  }

  /**
   * Executes a step whose failure would be replayed because the script went on to write. That write
   * is not undone, so <b>if it was this step's fallback, both take effect</b>. A step that has
   * finished is replayed all the same.
   */
  public ExecuteOptions tryingAnew() {
    return new ExecuteOptions(retry, idempotencyKey, forced, divergenceAllowed, true);
  }
}
