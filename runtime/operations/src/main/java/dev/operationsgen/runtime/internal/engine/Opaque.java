package dev.operationsgen.runtime.internal.engine;

/**
 * A connection that is no chain. Nothing in it tells two operations apart, so nobody looks inside.
 */
public interface Opaque {}
