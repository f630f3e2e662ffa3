package dev.operationsgen.runtime.internal.json;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.util.List;
import java.util.stream.Stream;

/** A value that does not fit its type. It gathers the path to the value on its way up. */
public final class BadValue extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String problem;
  private final transient List<Object> path;

  public BadValue(String problem) {
    this(problem, List.of());
  }

  private BadValue(String problem, List<Object> path) {
    super(null, null, false, false);
    this.problem = problem;
    this.path = path;
  }

  public BadValue inField(String name) {
    return inside(name);
  }

  public BadValue atIndex(int index) {
    return inside(index);
  }

  private BadValue inside(Object step) {
    return new BadValue(problem, Stream.concat(Stream.of(step), path.stream()).toList());
  }

  /** Returns the same as Jackson's exception, whose path lets a reader of files find the line. */
  public JsonMappingException toMismatch(JsonParser json, Class<?> type) {
    JsonMappingException mismatch =
        MismatchedInputException.from(json, type, getMessage())
            .withCause(new IllegalArgumentException(problem));
    for (int i = path.size() - 1; i >= 0; i--) {
      mismatch.prependPath(
          path.get(i) instanceof Integer index
              ? new JsonMappingException.Reference(type, index)
              : new JsonMappingException.Reference(type, path.get(i).toString()));
    }
    return mismatch;
  }

  /** Returns the names and indexes that lead to the value. */
  public List<Object> path() {
    return path;
  }

  public String problem() {
    return problem;
  }

  @Override
  public String getMessage() {
    String where =
        path.stream()
            .map(step -> step instanceof Integer ? "[" + step + "]" : "." + step)
            .collect(joining());
    return path.isEmpty() ? problem : where.replaceFirst("^\\.", "") + ": " + problem;
  }
}
