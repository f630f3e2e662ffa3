package dev.operationsgen.runtime.proposals.internal;

/** The side of a proposal that only {@link Tracking} reaches. */
public abstract class Tracked {
  protected abstract Tracking tracking();
}
