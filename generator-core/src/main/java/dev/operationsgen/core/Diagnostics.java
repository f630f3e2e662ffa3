package dev.operationsgen.core;

import dev.operationsgen.core.internal.Spelling;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers diagnostics, so that all of a run are reported together. Safe for several threads. */
public final class Diagnostics {
  private final Set<Diagnostic> reported = new LinkedHashSet<>();

  /** Creates an empty collection. */
  public Diagnostics() {}

  /** Reports something that stops the run. */
  public void error(Location location, String message) {
    add(new Diagnostic(Diagnostic.Severity.ERROR, location, message));
  }

  /** Reports something that the user should know. */
  public void warning(Location location, String message) {
    add(new Diagnostic(Diagnostic.Severity.WARNING, location, message));
  }

  /** Reports a diagnostic, unless an equal one was reported before. */
  public synchronized void add(Diagnostic diagnostic) {
    reported.add(diagnostic);
  }

  /** Returns whether an error was reported. */
  public synchronized boolean hasErrors() {
    for (Diagnostic diagnostic : reported) {
      if (diagnostic.isError()) {
        return true;
      }
    }
    return false;
  }

  /** Returns what was reported, in order of file and position. */
  public synchronized List<Diagnostic> all() {
    if (reported.isEmpty()) {
      return List.of();
    }
    return reported.stream()
        .sorted(
            Comparator.comparing((Diagnostic each) -> each.location().file())
                .thenComparingInt(each -> each.location().line())
                .thenComparingInt(each -> each.location().column()))
        .toList();
  }

  /**
   * Returns {@code ; did you mean 'x'?} for the candidate nearest to a misspelt word, or an empty
   * string when none is near.
   */
  public static String suggestion(String word, Collection<String> candidates) {
    return Spelling.nearest(word, candidates)
        .map(near -> "; did you mean '" + near + "'?")
        .orElse("");
  }
}
