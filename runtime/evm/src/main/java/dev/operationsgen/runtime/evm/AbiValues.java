package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.internal.FrozenList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of a tuple by position. Generated code turns them into a record. Immutable. */
public final class AbiValues {
  private final List<String> names;
  private final @Nullable Object[] values;

  AbiValues(List<String> names, @Nullable Object[] values) {
    this.names = names;
    this.values = values;
  }

  /** Returns a list that is immutable at every depth; null stays null, for encoding to report. */
  public static <T> List<T> immutable(List<T> list) {
    return FrozenList.freeze(list);
  }

  /** Returns a value as the Java type of its position. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // The codec of that position made it.
  public <T> T get(int position) {
    return (T) requireNonNull(values[position]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AbiValues that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return IntStream.range(0, values.length)
        .mapToObj(i -> names.get(i) + "=" + values[i])
        .collect(joining(", "));
  }
}
