package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.internal.FrozenList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For generated code: a record whose components a builder is setting.
 *
 * @param <T> the record
 */
public final class BorshDraft<T> {
  private final BorshStruct<T> struct;
  private final @Nullable Object[] values;

  BorshDraft(BorshStruct<T> struct, @Nullable Object[] values) {
    this.struct = struct;
    this.values = values;
  }

  /** Sets the component at a position, and rejects null. */
  public void set(int position, Object value) {
    values[position] = FrozenList.freeze(requireNonNull(value, struct.names().get(position)));
  }

  /**
   * Returns the record.
   *
   * @throws IllegalStateException listing every component that is unset
   */
  public T build() {
    String unset =
        IntStream.range(0, values.length)
            .filter(i -> values[i] == null)
            .mapToObj(struct.names()::get)
            .collect(joining(", "));
    if (!unset.isEmpty()) {
      throw new IllegalStateException("not set: " + unset);
    }
    return struct.create(values.clone());
  }
}
