package dev.operationsgen.runtime.internal.engine;

/**
 * What a bundle is to the engine and the other modules, which reach it through {@link Scope#of}.
 */
public abstract class Scoped {
  final Scope scope;

  protected Scoped(Scope scope) {
    this.scope = scope;
  }
}
