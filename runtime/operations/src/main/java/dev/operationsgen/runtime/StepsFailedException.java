package dev.operationsgen.runtime;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;

/**
 * Some steps of {@link Bundle#executeAll} have failed, and all have ended. Its cause is the gravest
 * failure: an {@link OutcomeUnknownException} if there is one.
 */
public final class StepsFailedException extends OperationException {
  private static final long serialVersionUID = 1L;
  private static final int MOST_SHOWN = 5;
  private static final List<Class<? extends RuntimeException>> GRAVEST_FIRST =
      List.of(
          OutcomeUnknownException.class,
          DivergenceException.class,
          UnrecoverableException.class,
          RuntimeException.class);

  private final transient SortedMap<Integer, Report<?>> finished;
  private final transient SortedMap<Integer, RuntimeException> failures;

  StepsFailedException(
      SortedMap<Integer, Report<?>> finished, SortedMap<Integer, RuntimeException> failures) {
    super(message(finished, failures), gravest(failures.values()));
    this.finished = Collections.unmodifiableSortedMap(finished);
    this.failures = Collections.unmodifiableSortedMap(failures);
  }

  /** Returns the reports of the steps that finished, by their indexes in the list. */
  public SortedMap<Integer, Report<?>> finished() {
    return finished;
  }

  /** Returns what each of the others threw, by its index in the list. */
  public SortedMap<Integer, RuntimeException> failures() {
    return failures;
  }

  private static RuntimeException gravest(Collection<RuntimeException> failures) {
    return GRAVEST_FIRST.stream()
        .flatMap(type -> failures.stream().filter(failure -> Causes.include(failure, type)))
        .findFirst()
        .orElseThrow();
  }

  private static String message(
      SortedMap<Integer, Report<?>> finished, SortedMap<Integer, RuntimeException> failures) {
    return failures.size()
        + " of "
        + (finished.size() + failures.size())
        + " steps failed, at index "
        + ranges(failures.keySet())
        + (finished.isEmpty()
            ? "; none finished"
            : "; those at " + ranges(finished.keySet()) + " finished")
        + failures.entrySet().stream()
            .limit(MOST_SHOWN)
            .map(failure -> "\n  " + failure.getKey() + ": " + failure.getValue().getMessage())
            .collect(joining());
  }

  private static String ranges(Set<Integer> indexes) {
    List<String> ranges = new ArrayList<>();
    for (int first : indexes) {
      if (!indexes.contains(first - 1)) {
        int last = first;
        while (indexes.contains(last + 1)) {
          last++;
        }
        ranges.add(first == last ? "" + first : first + "-" + last);
      }
    }
    return String.join(", ", ranges);
  }
}
