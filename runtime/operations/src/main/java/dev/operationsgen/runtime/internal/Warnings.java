package dev.operationsgen.runtime.internal;

import org.slf4j.Logger;
import org.slf4j.helpers.NOPLogger;

/** Warnings about money, which must be seen also by a program that has no SLF4J provider. */
public final class Warnings {
  private Warnings() {}

  public static void warn(Logger logger, String message) {
    if (logger instanceof NOPLogger) {
      System.err.println("operations-gen: warning: " + message);
    } else {
      logger.warn(message);
    }
  }
}
