package dev.operationsgen.cli.internal;

import dev.operationsgen.core.internal.PathText;
import java.io.IOException;

/** Ends a command with a message and exit code 1. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Failure(String message) {
    super(message);
  }

  Failure(String doing, IOException cause) {
    super("cannot " + doing + ": " + PathText.cause(cause), cause);
  }
}
