package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.journal.JournalRecord;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Makes a recorded exception again, so that the same {@code catch} takes it. */
final class Rethrown {
  private static final List<List<Class<?>>> CONSTRUCTORS =
      List.of(List.of(String.class), List.of(String.class, Throwable.class));

  private Rethrown() {}

  /** Returns one with the recorded class and message, if that class can be made from a message. */
  static Optional<RuntimeException> of(JournalRecord.Failed failed) {
    String message = requireNonNull(failed.report().error()).message();
    return Optional.ofNullable(failed.exception())
        .flatMap(Rethrown::exceptionClass)
        .flatMap(
            type ->
                CONSTRUCTORS.stream()
                    .flatMap(parameters -> make(type, parameters, message).stream())
                    .findFirst());
  }

  /** The name comes from a file, so nothing but an exception is ever initialized by it. */
  private static Optional<Class<? extends RuntimeException>> exceptionClass(String name) {
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Rethrown.class.getClassLoader());
    try {
      return Optional.of(Class.forName(name, false, loader).asSubclass(RuntimeException.class));
    } catch (ClassNotFoundException | ClassCastException | LinkageError e) {
      return Optional.empty();
    }
  }

  private static Optional<RuntimeException> make(
      Class<? extends RuntimeException> type, List<Class<?>> parameters, String message) {
    try {
      Constructor<? extends RuntimeException> constructor =
          type.getDeclaredConstructor(parameters.toArray(Class<?>[]::new));
      return constructor.trySetAccessible()
          ? Optional.of(
              constructor.newInstance(Arrays.copyOf(new Object[] {message}, parameters.size())))
          : Optional.empty();
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }
}
