package dev.operationsgen.runtime.internal.engine;

/** What a step is to the engine, which reaches it through {@link Action#of}. */
public abstract class Executable<O> {
  protected Executable() {}

  /** Returns a new execution of this step. */
  protected abstract Action<O> newAction();
}
