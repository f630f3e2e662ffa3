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
  static Optional<Throwable> of(JournalRecord.Failed failed) {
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
  private static Optional<Class<? extends Throwable>> exceptionClass(String name) {
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Rethrown.class.getClassLoader());
    try {
      Class<?> type = Class.forName(name, false, loader);
      return Optional.of(
          Error.class.isAssignableFrom(type)
              ? type.asSubclass(Error.class)
              : type.asSubclass(RuntimeException.class));
    } catch (ClassNotFoundException | ClassCastException | LinkageError e) {
      return Optional.empty();
    }
  }

  private static Optional<Throwable> make(
      Class<? extends Throwable> type, List<Class<?>> parameters, String message) {
    try {
      Constructor<? extends Throwable> constructor =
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
