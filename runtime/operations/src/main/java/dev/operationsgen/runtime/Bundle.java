package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.BundleAccess;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Executes steps and records them. It is safe for several threads.
 *
 * <p>A journal belongs to one script. Running the script again replays the steps that finished,
 * takes up any transaction that was on its way, and goes on from there.
 */
public final class Bundle implements AutoCloseable {
  static {
    BundleAccess.install(
        new BundleAccess() {
          @Override
          public Optional<WriteLog> openWrite(Bundle bundle, Chain chain, String hash) {
            return bundle.run.openWrite(chain, hash);
          }

          @Override
          public boolean hasUnresolvedWrite(Bundle bundle) {
            return bundle.run.hasUnresolved(bundle.scope.key());
          }

          @Override
          public List<Report<?>> reportsSoFar(Bundle bundle) {
            return bundle
                .currentScope()
                .outwards()
                .flatMap(scope -> scope.reports().stream())
                .toList();
          }

          @Override
          public Optional<JsonNode> outputOfNamesake(Bundle bundle) {
            return bundle.run.outputOfNamesake(bundle.scope.key());
          }

          @Override
          public Bundle readOnly() {
            return new Bundle(new Run(new Journal(null)), Scope.root(Scope.Mode.READING));
          }
        });
  }

  private final Run run;
  private final Scope scope;

  Bundle(Run run, Scope scope) {
    this.run = run;
    this.scope = scope;
  }

  /** Returns a bundle that forgets everything when the program ends. */
  public static Bundle inMemory() {
    return new Bundle(new Run(new Journal(null)), Scope.root(Scope.Mode.NORMAL));
  }

  /**
   * Opens a journal, or creates it, and locks it until {@link #close()}.
   *
   * @throws JournalException if it is damaged or in use
   */
  public static Bundle journaled(Path journal) {
    return new Bundle(
        new Run(new Journal(requireNonNull(journal, "journal"))), Scope.root(Scope.Mode.NORMAL));
  }

  /** Executes a step or replays it. A failure is recorded and then thrown. */
  public <O> Report<O> execute(Step<O> step) {
    return execute(step, ExecuteOptions.defaults());
  }

  /** Like {@link #execute(Step)}, with options. */
  public <O> Report<O> execute(Step<O> step, ExecuteOptions options) {
    return new Execution<>(run, currentScope(), step.definition(), step.action(), options).report();
  }

  /**
   * Returns a value that must be the same in every run, such as a clock reading or a salt. The
   * supplier is asked once per key and enclosing operation.
   */
  public <T> T remember(String key, Class<T> type, Supplier<? extends T> supplier) {
    Operation<String, String, T> remember =
        Operation.of(
            "bundle:remember",
            "1.0.0",
            "Remembers a value",
            type,
            (bundle, none, name) -> supplier.get());
    Step<T> step = remember.bind("", key);
    return new Execution<>(
            run, currentScope(), step.definition(), step.action(), ExecuteOptions.defaults())
        .reportOfFirstOccurrence()
        .output();
  }

  /**
   * Returns the writes that were prepared instead of sent so far, replayed ones included, in the
   * order in which they were prepared. Inside an operation these are its own only.
   */
  public List<PreparedWrite> prepared() {
    return run.collectPrepared(currentScope().key());
  }

  /** Returns the reports of the steps executed directly on this bundle, failed ones included. */
  public List<Report<?>> reports() {
    return scope.reports();
  }

  /** Returns the newest hash of each transaction, of any run, whose outcome is still unknown. */
  public List<String> unresolved() {
    return run.unresolved();
  }

  /**
   * Records your finding that an open transaction has not taken effect and never can, because
   * something else has used its nonce. Its step is then signed anew, so <b>a wrong finding pays
   * twice</b>. This is the last resort where no node can show what used the nonce.
   */
  public void abandon(String hash) {
    run.openWrite(hash.toLowerCase(Locale.ROOT))
        .orElseThrow(
            () -> new IllegalArgumentException("the bundle has no open transaction " + hash))
        .ended(WriteLog.Ending.REPLACED);
  }

  /**
   * Releases the journal, and warns of unresolved transactions and of prepared writes that nobody
   * collected. Closing the bundle that a handler was given does nothing.
   */
  @Override
  public void close() {
    if (scope.isRoot()) {
      run.close();
    }
  }

  /**
   * A handler that uses the script's bundle in place of its own still executes its own children.
   */
  private Scope currentScope() {
    Bundle running = BundleAccess.running().get();
    return running != null
            && running.run == run
            && StepKeys.isInside(running.scope.key(), scope.key())
        ? running.scope
        : scope;
  }
}
