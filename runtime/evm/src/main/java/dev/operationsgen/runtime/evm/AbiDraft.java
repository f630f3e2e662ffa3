package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.FrozenList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record whose components are being set. Generated builders keep their state in one.
 *
 * @param <T> the record
 */
public final class AbiDraft<T> {
  private final AbiTuple<T> tuple;
  private final @Nullable Object[] values;

  AbiDraft(AbiTuple<T> tuple, @Nullable Object[] values) {
    this.tuple = tuple;
    this.values = values;
  }

  /** Sets the component at a position, and rejects null. */
  public void set(int position, Object value) {
    requireNonNull(value, () -> tuple.names().get(position) + " cannot be null");
    values[position] = FrozenList.freeze(value);
  }

  /**
   * Returns the record.
   *
   * @throws IllegalStateException listing every component that is unset
   */
  public T build() {
    List<String> unset = tuple.unset(values);
    if (!unset.isEmpty()) {
      throw new IllegalStateException("not set: " + String.join(", ", unset));
    }
    return tuple.create(values.clone());
  }
}
