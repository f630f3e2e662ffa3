package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.Scoped;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Executes steps and records them. It is safe for several threads.
 *
 * <p>A journal belongs to one script. Running the script again replays the steps that finished,
 * takes up any transaction that was on its way, and goes on from there.
 */
public final class Bundle extends Scoped implements AutoCloseable {
  Bundle(Scope scope) {
    super(scope);
  }

  /** Returns a bundle that forgets everything when the program ends. */
  public static Bundle inMemory() {
    return new Bundle(Run.start(null));
  }

  /**
   * Opens a journal, or creates it, and locks it until {@link #close()}.
   *
   * @throws JournalException if it is damaged or in use
   */
  public static Bundle journaled(Path journal) {
    return new Bundle(Run.start(requireNonNull(journal, "journal")));
  }

  /** Executes a step or replays it. A failure is recorded and then thrown. */
  public <O> Report<O> execute(Step<O> step) {
    return execute(step, ExecuteOptions.defaults());
  }

  /** Like {@link #execute(Step)}, with options. */
  public <O> Report<O> execute(Step<O> step, ExecuteOptions options) {
    return new Execution<>(Scope.of(this).current(), step, options, true).report();
  }

  /**
   * Executes steps that do not depend on each other, and returns their reports in order. The writes
   * of one connection take consecutive nonces, are on disk before any is broadcast, and are awaited
   * together. Operations, reads and other chains run beside them, on threads of their own.
   *
   * <p>Each step has the identity that {@link #execute(Step)} gives it, and none counts as
   * another's fallback. After a failure, executing the same list again repeats no step that has
   * finished.
   *
   * @throws StepsFailedException once all have ended, if any has failed
   */
  public <O> List<Report<O>> executeAll(List<? extends Step<O>> steps) {
    return executeAll(steps, ExecuteOptions.defaults());
  }

  /** Like {@link #executeAll(List)}, with options for each of the steps. */
  public <O> List<Report<O>> executeAll(List<? extends Step<O>> steps, ExecuteOptions options) {
    return new JointExecution<O>(Scope.of(this).current(), steps, options).reports();
  }

  /**
   * Returns a value that must be the same in every run, such as a clock reading or a salt. The
   * supplier is asked once per key and enclosing operation.
   */
  public <T> T remember(String key, Class<T> type, Supplier<? extends T> supplier) {
    Operation<String, String, T> remember =
        SelfContained.operation(
            "bundle:remember", "Remembers a value", type, (bundle, none, name) -> supplier.get());
    Scope scope = Scope.of(this).current();
    synchronized (scope.remembering) {
      return new Execution<>(scope, remember.bind("", key), ExecuteOptions.defaults(), false)
          .report()
          .output();
    }
  }

  /**
   * Returns the writes that were prepared instead of sent so far, replayed ones included, in the
   * order in which they were prepared. Inside an operation these are its own only.
   */
  public List<PreparedWrite> prepared() {
    return Run.of(this).collectPrepared(Scope.of(this).current());
  }

  /** Returns the reports of the steps executed directly on this bundle, failed ones included. */
  public List<Report<?>> reports() {
    return Scope.of(this).reports();
  }

  /** Returns the newest hash of each transaction, of any run, whose outcome is still unknown. */
  public List<String> unresolved() {
    return Run.of(this).unresolved();
  }

  /**
   * Records your finding that an open transaction has not taken effect and never can, because
   * something else has used its nonce. Its step is then signed anew, so <b>a wrong finding pays
   * twice</b>. This is the last resort where no node can show what used the nonce.
   *
   * @throws IllegalArgumentException if the transaction has been seen in a block
   */
  public void abandon(String hash) {
    Run.of(this)
        .abandon(hash.regionMatches(true, 0, "0x", 0, 2) ? hash.toLowerCase(Locale.ROOT) : hash);
  }

  /**
   * Releases the journal, and warns of unresolved transactions and of prepared writes that nobody
   * collected. Closing the bundle that a handler was given does nothing.
   */
  @Override
  public void close() {
    if (Scope.of(this).isRoot()) {
      Run.of(this).close();
    }
  }
}
