package dev.operationsgen.runtime.deployment.internal.input;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers what is wrong with files, so that all of it is told at once. */
public final class Problems {
  /** Ends the reading of a value whose cause for failing has been gathered already. */
  public static final class Gathered extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Gathered() {
      super(null, null, false, false);
    }
  }

  private final Set<Problem> all = new LinkedHashSet<>();
  private @Nullable InvalidFileException first;
  private int errors;

  public void add(InvalidFileException error) {
    first = Objects.requireNonNullElse(first, error);
    errors++;
    List<Problem> inside = Problem.in(error);
    if (inside.isEmpty()) {
      throw error;
    }
    all.addAll(inside);
  }

  public void warn(Position position, String message) {
    all.add(new Problem(position, message, false));
  }

  /** Returns nothing if the reader throws, or gathers an error. */
  public <T> Optional<T> attempt(Supplier<T> reader) {
    int before = errors;
    try {
      T value = reader.get();
      return errors == before ? Optional.of(value) : Optional.empty();
    } catch (InvalidFileException e) {
      add(e);
      return Optional.empty();
    } catch (Gathered e) {
      errors++;
      return Optional.empty();
    }
  }

  public void check(Runnable reader) {
    Optional<Boolean> unused =
        attempt(
            () -> {
              reader.run();
              return true;
            });
  }

  /** Reads a field that may be absent. */
  public <T> Optional<T> optional(Document.Value value, Function<Document.Value, T> reader) {
    return value.optional().flatMap(present -> attempt(() -> reader.apply(present)));
  }

  /** Notes each field that is not listed. */
  public void keys(Document.Value object, List<String> known) {
    object
        .fieldsExcept(known.toArray(String[]::new))
        .forEach(
            (key, value) ->
                add(value.errorAtKey("unknown field" + Spelling.hint(key, known, "fields here"))));
  }

  public boolean hasErrors() {
    return errors > 0;
  }

  /** Returns them by file and line. */
  public List<Problem> sorted() {
    return all.stream()
        .sorted(
            Comparator.comparing((Problem each) -> each.position().file())
                .thenComparingInt(each -> each.position().line())
                .thenComparingInt(each -> each.position().column()))
        .toList();
  }

  public void throwFirst() {
    if (first != null) {
      throw first;
    }
  }

  public void throwAll() {
    List<Problem> found = sorted().stream().filter(Problem::isError).toList();
    if (!found.isEmpty()) {
      InvalidFileException error =
          new InvalidFileException(found.stream().map(Problem::toString).collect(joining("\n")));
      found.forEach(each -> error.addSuppressed(Fault.at(each.position(), each.message())));
      throw error;
    }
  }
}
