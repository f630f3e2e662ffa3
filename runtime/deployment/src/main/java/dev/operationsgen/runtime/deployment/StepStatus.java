package dev.operationsgen.runtime.deployment;

import java.util.Locale;

/** How far a step of a {@link Pipeline} is, on one chain and for one value of its {@code for}. */
public enum StepStatus {
  /** It has finished, and the chain shows that its proposals were executed. */
  DONE,
  /** It has not been started. */
  PENDING,
  /** It has failed or was cut off. Applying the pipeline goes on with it. */
  UNFINISHED,
  /** It has made a proposal that has not been executed. */
  WAITING,
  /** It is for other environments, or its {@code when} did not hold. */
  SKIPPED,
  /** It has finished, but with another config than it has now. */
  CHANGED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
