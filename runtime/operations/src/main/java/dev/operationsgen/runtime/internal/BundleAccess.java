package dev.operationsgen.runtime.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives the runtime's other modules what a bundle does not show to users. */
public abstract class BundleAccess {
  private static volatile @Nullable BundleAccess instance;
  private static final ThreadLocal<Bundle> RUNNING = new ThreadLocal<>();

  /** Called once, when {@link Bundle} is loaded. */
  public static void install(BundleAccess access) {
    instance = access;
  }

  public static BundleAccess get() {
    if (instance == null) {
      Bundle.inMemory().close();
    }
    return requireNonNull(instance);
  }

  /** Holds the bundle of the handler that runs on this thread, if one does. */
  public static ThreadLocal<Bundle> running() {
    return RUNNING;
  }

  /** Returns the log of the open write that has signed this hash. */
  public abstract Optional<WriteLog> openWrite(Bundle bundle, Chain chain, String hash);

  /** Returns whether the operation that was given this bundle has an unresolved transaction. */
  public abstract boolean hasUnresolvedWrite(Bundle bundle);

  /** Returns the reports of the running operation and of all that enclose it. */
  public abstract List<Report<?>> reportsSoFar(Bundle bundle);

  /**
   * Returns the output of an operation like the running one that has finished anywhere in the
   * journal.
   */
  public abstract Optional<JsonNode> outputOfNamesake(Bundle bundle);

  /** Returns a bundle that refuses writes. */
  public abstract Bundle readOnly();
}
