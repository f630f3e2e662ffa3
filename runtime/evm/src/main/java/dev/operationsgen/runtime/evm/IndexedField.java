package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A field by which an {@link EventQuery} can filter. Immutable.
 *
 * @param <E> the event's record
 * @param <V> the field's type, which is a 32-byte hash for a string, bytes, array or struct
 */
public final class IndexedField<E, V> {
  final int position;
  private final AbiTuple.Field<E> field;

  private IndexedField(int position, AbiTuple.Field<E> field) {
    this.position = position;
    this.field = field;
  }

  /** Names the field at a position of an event's record. For generated code. */
  public static <E, V> IndexedField<E, V> of(AbiTuple<E> event, int position) {
    AbiTuple.Field<E> field = event.fields().get(position);
    if (!field.indexed()) {
      throw new IllegalArgumentException(field.name() + " is not indexed");
    }
    return new IndexedField<>(position, field);
  }

  Bytes topicOf(V value) {
    return topicOf(field.codec(), value);
  }

  private <T> Bytes topicOf(AbiCodec<T> codec, @Nullable Object value) {
    return AbiTuple.single(field.name(), codec)
        .encodeFields(Bytes.EMPTY, codec.cast(requireNonNull(value, field.name())));
  }

  @Override
  public String toString() {
    return field.name();
  }
}
