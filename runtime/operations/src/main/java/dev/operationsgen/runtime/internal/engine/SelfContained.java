package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Operation;

/**
 * A handler of this library's, whose operation is told from others by its identity alone, whatever
 * the handler has captured.
 */
@FunctionalInterface
public interface SelfContained<D, I, O> extends Operation.Handler<D, I, O> {
  static <D, I, O> Operation<D, I, O> operation(
      String id, String description, Class<O> outputType, SelfContained<D, I, O> handler) {
    return Operation.of(id, "1.0.0", description, outputType, handler);
  }
}
