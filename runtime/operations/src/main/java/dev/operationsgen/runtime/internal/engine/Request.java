package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A step as a script asks for it.
 *
 * @param name the hash of its identity
 * @param chain present for a read or a write
 * @param captures present for an operation
 * @param write present for a write
 * @param leave whether it has leave to diverge of its own
 * @param anew whether it is to be tried despite a failure that would be replayed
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
    boolean anew,
    @Nullable String withoutKey,
    boolean counted) {

  /** Returns this step, and those of the operations around it that lie inside a scope. */
  Stream<Request> andAroundWithin(String outer) {
    return Stream.iterate(this, Objects::nonNull, each -> each.scope.operationIfInside(outer));
  }

  /** Returns whether it has leave, of its own or of an operation around it. */
  boolean hasLeave() {
    return hasLeaveWithin(StepKeys.ROOT);
  }

  /** Returns whether it has leave that was given to a step inside a scope, and not to all of it. */
  boolean hasLeaveWithin(String outer) {
    return andAroundWithin(outer).anyMatch(Request::leave);
  }

  boolean isKeyedWithin(String outer) {
    return andAroundWithin(outer).anyMatch(each -> each.withoutKey != null);
  }
}
