package dev.operationsgen.core;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The config or an input is wrong, or the output cannot be written. */
public final class GenerationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<Diagnostic> diagnostics;

  GenerationException(List<Diagnostic> diagnostics) {
    super(diagnostics.stream().map(Diagnostic::toString).collect(joining("\n")));
    this.diagnostics = List.copyOf(diagnostics);
  }

  /** Returns all errors and warnings of the run. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
