package dev.operationsgen.cli.internal;

import java.nio.file.InvalidPathException;
import java.util.Optional;

/** Starts the command line. */
public final class Main {
  static final int OK = 0;
  static final int BAD_INPUT = 1;
  static final int BAD_USAGE = 2;
  static final int BREAKS_CALLERS = 3;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(args, Terminal.ofProcess()));
  }

  static int run(String[] args, Terminal terminal) {
    try {
      Optional<Options> plain = Options.ofPlainGenerate(args);
      return plain.isPresent() ? Generate.run(plain.get(), terminal) : Commands.run(args, terminal);
    } catch (Failure e) {
      terminal.failure(String.valueOf(e.getMessage()));
      return BAD_INPUT;
    } catch (InvalidPathException e) {
      terminal.failure(
          "not a valid path here: "
              + e.getMessage()
              + "; with accents, use a UTF-8 locale such as LC_ALL=C.UTF-8");
      return BAD_INPUT;
    } catch (OutOfMemoryError e) {
      terminal.failure("out of memory; give Java more with -Xmx, or split the config");
      return BAD_INPUT;
    } finally {
      terminal.flush();
    }
  }
}
