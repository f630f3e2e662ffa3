package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import org.jspecify.annotations.Nullable;

/**
 * A step as a script asks for it.
 *
 * @param name the hash of its identity
 * @param chain present for a read or a write
 * @param captures present for an operation
 * @param write present for a write
 * @param leave whether it has leave to diverge of its own
 * @param withoutKey if it has an idempotency key, the hash of its identity without that
 * @param counted false if asking again means the same step, and not one more
 */
public record Request(
    Scope scope,
    String id,
    String name,
    @Nullable ChainSelector chain,
    @Nullable String captures,
    JournalRecord.@Nullable Write write,
    boolean forced,
    boolean leave,
    @Nullable String withoutKey,
    boolean counted) {

  /** Returns whether it has leave, of its own or of an operation around it. */
  public boolean hasLeave() {
    return leave || scope.outwards().anyMatch(Scope::hasLeave);
  }

  /** Returns whether it has leave that was given to a step inside a scope, and not to all of it. */
  boolean hasLeaveWithin(String outer) {
    return leave || scope.within(outer).anyMatch(Scope::hasLeave);
  }

  boolean isKeyedWithin(String outer) {
    return withoutKey != null || scope.within(outer).anyMatch(Scope::isKeyed);
  }
}
