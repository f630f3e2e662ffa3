package dev.operationsgen.runtime.internal;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.RandomAccess;

/**
 * A list that is immutable at every depth. It may hold null, which encoding then reports by path.
 */
public final class FrozenList<T> extends AbstractList<T> implements RandomAccess {
  private final List<T> items;

  /** Takes a list that nothing else may change. */
  public FrozenList(List<T> items) {
    this.items = items;
  }

  @SuppressWarnings("unchecked") // A list is replaced by a list of the same elements.
  public static <T> T freeze(T value) {
    if (value instanceof Optional<?> optional) {
      return (T) optional.map(FrozenList::freeze);
    }
    if (!(value instanceof List<?> list) || value instanceof FrozenList) {
      return value;
    }
    List<Object> copy = new ArrayList<>(list);
    copy.replaceAll(FrozenList::freeze);
    return (T) new FrozenList<>(copy);
  }

  @Override
  public T get(int index) {
    return items.get(index);
  }

  @Override
  public int size() {
    return items.size();
  }
}
