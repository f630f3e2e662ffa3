package dev.operationsgen.runtime.deployment.internal.input;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One thing that is wrong with a file, or looks so. */
public record Problem(Position position, String message, boolean isError) {
  private static final Pattern KEY = Pattern.compile("(0x)?\\p{XDigit}{64}");

  public Problem {
    // A private key may have been pasted where it does not belong.
    message =
        Printable.shortened(
            KEY.matcher(message).replaceAll("<64 hex digits>").replaceAll("\n *", " "), 1_500);
  }

  /** Returns those that an exception stands for, or none if it has no position. */
  public static List<Problem> in(InvalidFileException error) {
    Stream<Throwable> all = Stream.concat(Stream.of(error), Stream.of(error.getSuppressed()));
    return all.flatMap(
            each ->
                each.getCause() instanceof Fault fault
                    ? Stream.of(
                        new Problem(fault.position(), String.valueOf(fault.getMessage()), true))
                    : Stream.empty())
        .toList();
  }

  @Override
  public String toString() {
    return Printable.of(position.toString()) + ": " + (isError ? "" : "warning: ") + message;
  }
}
