package dev.operationsgen.runtime.internal.engine;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The instance fields that can be read of a user's object, which for a lambda are its captures. */
final class Fields {
  record Field(java.lang.reflect.Field declared) {
    boolean isFinal() {
      return Modifier.isFinal(declared.getModifiers());
    }

    @Nullable Object in(Object owner) {
      try {
        return declared.get(owner);
      } catch (IllegalAccessException e) {
        return null;
      }
    }
  }

  private static final int MAX_ITEMS = 256;
  private static final ClassValue<List<Field>> READABLE =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> own) {
          List<Field> fields = new ArrayList<>();
          for (Class<?> type = own;
              type != null && type.getClassLoader() != null;
              type = type.getSuperclass()) {
            for (java.lang.reflect.Field field : type.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                fields.add(new Field(field));
              }
            }
          }
          return List.copyOf(fields);
        }
      };

  private Fields() {}

  /** The engine's own state, which an environment leads to, is no part of any step. */
  static List<Field> of(Object value) {
    return value instanceof Scope || value instanceof Run
        ? List.of()
        : READABLE.get(value.getClass());
  }

  /**
   * Returns what a captured collection holds, unless it is large or another thread is changing it.
   */
  static List<@Nullable Object> itemsOf(Collection<?> items) {
    try {
      return items.size() > MAX_ITEMS ? List.of() : Arrays.asList(items.toArray());
    } catch (ConcurrentModificationException | IndexOutOfBoundsException | NullPointerException e) {
      return List.of();
    }
  }
}
