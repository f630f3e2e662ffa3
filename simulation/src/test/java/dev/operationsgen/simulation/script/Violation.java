package dev.operationsgen.simulation.script;

/** A broken promise. It is an error, so that no script catches it. */
final class Violation extends Error {
  private static final long serialVersionUID = 1L;

  enum Kind {
    TWICE,
    REPORTED_BUT_NOT_DONE,
    NEVER_FINISHES
  }

  final Kind kind;

  Violation(Kind kind, String message) {
    super(kind + ": " + message, null, false, false);
    this.kind = kind;
  }
}
