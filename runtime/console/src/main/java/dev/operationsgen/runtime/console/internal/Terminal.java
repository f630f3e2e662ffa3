package dev.operationsgen.runtime.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.internal.Printable;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Standard output and error. Colour, wrapping and live lines appear only where a person reads. */
public final class Terminal {
  /** Somebody at a keyboard. Each answer is absent at the end of the input. */
  public interface Person {
    Optional<String> answer(String prompt);

    Optional<String> password(String prompt);
  }

  private static final int USUAL_WIDTH = 80;
  private static final int NARROWEST = 40;
  private static final int HANGING = 2;

  private final PrintStream out;
  private final PrintStream err;
  private final @Nullable Person person;
  private final int width;
  private final boolean movesCursor;
  private final boolean coloured;
  private List<String> live = List.of();
  private boolean hasEnded;

  public Terminal(
      PrintStream out,
      PrintStream err,
      @Nullable Person person,
      int width,
      Map<String, String> variables) {
    this.out = out;
    this.err = err;
    this.person = person;
    this.width = width < NARROWEST ? USUAL_WIDTH : width;
    this.movesCursor = person != null && !"dumb".equals(variables.get("TERM"));
    this.coloured = movesCursor && variables.getOrDefault("NO_COLOR", "").isEmpty();
  }

  public static Terminal ofProcess() {
    Person person = AtConsole.ofProcess().orElse(null);
    return new Terminal(
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        person,
        person == null ? USUAL_WIDTH : AtConsole.width(),
        System.getenv());
  }

  Optional<Person> person() {
    return Optional.ofNullable(person);
  }

  boolean isLive() {
    return movesCursor;
  }

  /** Prints text of our own making as it is. */
  synchronized void raw(String text) {
    out.println(text.stripTrailing());
    out.flush();
  }

  void print(Sheet sheet) {
    write(out, sheet);
  }

  void note(Sheet sheet) {
    write(err, sheet);
  }

  private synchronized void write(PrintStream stream, Sheet sheet) {
    if (hasEnded) {
      return;
    }
    List<String> below = live;
    showLive(List.of());
    for (Sheet.Line line : sheet.lines()) {
      wrapped(line).forEach(part -> stream.println(painted(line.tone(), part)));
    }
    stream.flush();
    showLive(below);
  }

  /** Prints the last words of a process that is ending, below which nothing more may appear. */
  synchronized void farewell(Sheet sheet) {
    showLive(List.of());
    note(sheet);
    hasEnded = true;
  }

  /** Replaces the lines that stay at the bottom. */
  synchronized void showLive(List<String> lines) {
    if (hasEnded) {
      return;
    }
    StringBuilder text = new StringBuilder(live.isEmpty() ? "" : "\033[" + live.size() + "F\033[J");
    for (String line : lines) {
      String safe = Printable.of(line);
      text.append(painted(Sheet.Tone.DIM, safe.substring(0, Math.min(safe.length(), width - 1))))
          .append('\n');
    }
    err.print(text);
    live = lines;
  }

  /** Breaks at spaces only, so that a hash or a path can be copied. */
  private List<String> wrapped(Sheet.Line line) {
    List<String> parts = new ArrayList<>();
    String rest = line.text();
    int indent = line.indent();
    while (person != null && line.tone() != Sheet.Tone.COMMAND && indent + rest.length() > width) {
      int cut = rest.lastIndexOf(' ', width - indent);
      cut = cut > 0 ? cut : rest.indexOf(' ');
      if (cut <= 0) {
        break;
      }
      parts.add(" ".repeat(indent) + rest.substring(0, cut).stripTrailing());
      rest = rest.substring(cut).stripLeading();
      indent = line.indent() + HANGING;
    }
    parts.add(" ".repeat(indent) + rest);
    return parts;
  }

  private String painted(Sheet.Tone tone, String text) {
    String code =
        switch (tone) {
          case PLAIN -> "";
          case HEADING -> "1";
          case GOOD -> "32";
          case NOTICE -> "33";
          case BAD -> "31";
          case DIM -> "2";
          case COMMAND -> "36";
        };
    return coloured && !code.isEmpty() ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}
