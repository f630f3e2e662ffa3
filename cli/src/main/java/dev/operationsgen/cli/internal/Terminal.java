package dev.operationsgen.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.internal.DiskInputs;
import dev.operationsgen.core.internal.Printable;
import dev.operationsgen.core.internal.Request;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Standard output and error. Source lines, progress and colour appear only where a person reads
 * them.
 */
final class Terminal {
  enum Colour {
    RED("31"),
    GREEN("32"),
    YELLOW("33"),
    DIM("2");

    private final String code;

    Colour(String code) {
      this.code = code;
    }
  }

  private static final int LONGEST_EXCERPT = 160;

  private final PrintStream out;
  private final PrintStream err;
  private final boolean interactive;
  private final boolean coloured;

  Terminal(PrintStream out, PrintStream err, boolean interactive, Map<String, String> environment) {
    this.out = out;
    this.err = err;
    this.interactive = interactive && !"dumb".equals(environment.get("TERM"));
    this.coloured = this.interactive && environment.getOrDefault("NO_COLOR", "").isEmpty();
  }

  static Terminal ofProcess() {
    PrintStream out =
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8);
    return new Terminal(
        out,
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        isTerminal(System.console()),
        System.getenv());
  }

  /** Java 22 to 24 have a console even when output is redirected. */
  private static boolean isTerminal(@Nullable Console console) {
    try {
      return console != null
          && (Runtime.version().feature() < 22
              || (boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  String paint(Colour colour, String text) {
    return coloured ? "\033[" + colour.code + "m" + text + "\033[0m" : text;
  }

  void line(String text) {
    out.println(text);
  }

  void note(String text) {
    flush();
    err.println(text);
  }

  void failure(String message) {
    note(paint(Colour.RED, "operations-gen: ") + message);
  }

  void flush() {
    out.flush();
  }

  void diagnostics(List<Diagnostic> diagnostics) {
    for (Diagnostic diagnostic : diagnostics) {
      note(paint(diagnostic.isError() ? Colour.RED : Colour.YELLOW, diagnostic.toString()));
      if (interactive && diagnostic.location().line() > 0) {
        excerpt(diagnostic.location()).ifPresent(this::note);
      }
    }
  }

  private Optional<String> excerpt(Location location) {
    try (BufferedReader reader =
        new BufferedReader(new DiskInputs().open(location.file(), 8 << 20))) {
      return reader
          .lines()
          .skip(location.line() - 1L)
          .findFirst()
          .map(line -> underline(line, location.column() - 1));
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
  }

  private String underline(String line, int column) {
    int at = Math.min(Math.max(0, column), line.length());
    int start = Math.max(0, at - LONGEST_EXCERPT / 2);
    String shown =
        line.substring(start, Math.min(line.length(), start + LONGEST_EXCERPT)).replace('\t', ' ');
    return "    "
        + Printable.of(shown)
        + "\n    "
        + " ".repeat(at - start)
        + paint(Colour.RED, "^");
  }

  /** Returns a counter that shows once a run has taken half a second. */
  Request.Progress progress() {
    if (!interactive) {
      return Request.Progress.NONE;
    }
    long showFrom = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(500);
    return new Request.Progress() {
      private int highest;

      @Override
      public synchronized void generated(int done, int total) {
        highest = Math.max(highest, done);
        if (System.nanoTime() - showFrom > 0) {
          err.print("\r\033[K" + (highest < total ? "Generating " + highest + " of " + total : ""));
          err.flush();
        }
      }
    };
  }
}
