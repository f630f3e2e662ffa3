package dev.operationsgen.runtime.deployment.internal.calls;

/** A generated class of any family. */
public interface Generated {
  String className();

  String name();

  String version();
}
