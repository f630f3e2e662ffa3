package dev.operationsgen.runtime.internal;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.helpers.NOPLogger;

/** Warnings about money, which must be seen also by a program that has no SLF4J provider. */
public final class Warnings {
  private static final ThreadLocal<@Nullable Consumer<String>> LISTENER =
      new InheritableThreadLocal<>();

  private Warnings() {}

  /** Does work whose warnings, and those of the threads that it starts, go to a listener. */
  public static <T> T redirected(Consumer<String> listener, Supplier<T> work) {
    Consumer<String> outer = LISTENER.get();
    LISTENER.set(listener);
    try {
      return work.get();
    } finally {
      LISTENER.set(outer);
    }
  }

  public static void warn(Logger logger, String message) {
    Consumer<String> listener = LISTENER.get();
    if (listener != null) {
      listener.accept(message);
    } else {
      log(logger, message);
    }
  }

  /** Warns past any listener. */
  public static void log(Logger logger, String message) {
    if (logger instanceof NOPLogger) {
      System.err.println("operations-gen: warning: " + message);
    } else {
      logger.warn(message);
    }
  }
}
