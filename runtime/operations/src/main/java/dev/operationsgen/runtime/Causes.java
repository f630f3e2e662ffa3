package dev.operationsgen.runtime;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Looks through the exceptions that a handler or a thread pool has wrapped around one of ours. */
final class Causes {
  private Causes() {}

  static boolean include(Throwable failure, Class<? extends Throwable> type) {
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable cause = failure; cause != null && seen.add(cause); cause = cause.getCause()) {
      if (type.isInstance(cause)) {
        return true;
      }
    }
    return false;
  }
}
