package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.internal.FrozenList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For generated code: the values of a struct by position. Immutable. */
public final class BorshValues {
  private final List<String> names;
  private final List<@Nullable Object> values;

  BorshValues(List<String> names, @Nullable Object[] values) {
    this.names = names;
    this.values = Arrays.asList(values);
  }

  /**
   * Returns a value whose lists are immutable at every depth; null stays null, for encoding to
   * report.
   */
  public static <T> T immutable(T value) {
    return FrozenList.freeze(value);
  }

  /** Returns a value as the Java type of its position. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // The codec of that position made it.
  public <T> T get(int position) {
    return (T) requireNonNull(values.get(position));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BorshValues that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return names.stream()
        .map(name -> name + "=" + values.get(names.indexOf(name)))
        .collect(joining(", "));
  }
}
