package dev.operationsgen.runtime;

import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Executable;

/**
 * Something that a {@link Bundle} can execute: a generated call, or an {@link Operation} bound to
 * its dependencies and input. Only this library has subclasses.
 *
 * @param <O> the output
 */
public abstract class Step<O> extends Executable<O> {
  /** For this library's modules only. */
  protected Step() {}

  /** Returns the id, version and description of the operation behind this step. */
  public abstract Definition definition();

  /** For this library's modules only. */
  protected abstract Action<O> action();

  /** For this library's modules only. */
  @Override
  protected final Action<O> newAction() {
    return action();
  }

  @Override
  public String toString() {
    return definition().id();
  }
}
