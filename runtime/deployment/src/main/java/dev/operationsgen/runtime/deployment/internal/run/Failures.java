package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts the failure of a step into words, without a stack trace. */
public final class Failures {
  private Failures() {}

  public static String describe(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), "");
    boolean isForPeople =
        failure instanceof OperationException
            || failure instanceof IllegalArgumentException
            || failure instanceof IllegalStateException
            || failure instanceof NoSuchElementException;
    return isForPeople && !message.isEmpty() ? message : failure + origin(failure);
  }

  /** Returns the user's own line, which is all that a bug in a changeset has to show. */
  private static String origin(Throwable failure) {
    return Stream.of(failure.getStackTrace())
        .filter(
            frame -> !frame.getClassName().matches("(java|jdk|dev\\.operationsgen\\.runtime)\\..*"))
        .findFirst()
        .map(frame -> ", in " + frame)
        .orElse("");
  }

  /** The engine's advice names options in Java, which a pipeline takes as flags. */
  public static String withFlags(String message, String id) {
    return message
        .replace("ExecuteOptions.allowingDivergence()", "--allow-divergence " + id)
        .replace("Bundle.abandon", "'operations tx abandon'");
  }

  /** Returns whether a write may have happened all the same, so that nothing may pass over it. */
  public static boolean leavesDoubt(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(50)
        .anyMatch(
            cause -> cause instanceof OutcomeUnknownException || cause instanceof JournalException);
  }
}
