package dev.operationsgen.runtime.console.internal;

/** The command line is wrong. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    // Somebody may have tried to pass a key.
    super(message.replaceAll("(0x)?\\p{XDigit}{64}", "..."), null, false, false);
  }
}
