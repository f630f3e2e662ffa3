package dev.operationsgen.runtime.internal.journal;

/** How a transaction ended without taking effect. Only then may its write be signed anew. */
public enum Ending {
  REVERTED,
  REPLACED,
  CANCELLED
}
