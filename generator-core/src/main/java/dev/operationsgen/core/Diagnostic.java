package dev.operationsgen.core;

import dev.operationsgen.core.internal.Printable;

/**
 * Something wrong with the input.
 *
 * @param severity whether it stops the run
 * @param location where it is
 * @param message the cause, and the fix where one is known
 */
public record Diagnostic(Severity severity, Location location, String message) {
  /** Whether a diagnostic stops the run. */
  public enum Severity {
    /** Nothing is written. */
    ERROR,
    /** The run goes on. */
    WARNING
  }

  /** Escapes control characters, so that text quoted from an input cannot drive a terminal. */
  public Diagnostic {
    message = Printable.of(message);
  }

  /** Returns whether this stops the run. */
  public boolean isError() {
    return severity == Severity.ERROR;
  }

  @Override
  public String toString() {
    return location + (isError() ? ": " : ": warning: ") + message;
  }
}
