package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.internal.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lines for a person. No text in them can move a terminal's cursor, or hide other text. */
public final class Sheet {
  /** What a terminal may show in colour. */
  public enum Tone {
    PLAIN,
    HEADING,
    GOOD,
    NOTICE,
    BAD,
    DIM,
    /** For copying, so it is never wrapped. */
    COMMAND
  }

  /** One line. */
  public record Line(int indent, Tone tone, String text) {
    public Line {
      text = Printable.of(text);
    }

    @Override
    public String toString() {
      return " ".repeat(indent) + text;
    }
  }

  private final List<Line> lines = new ArrayList<>();

  public Sheet line(int indent, Tone tone, String text) {
    lines.add(new Line(indent, tone, text));
    return this;
  }

  public Sheet line(int indent, String text) {
    return line(indent, Tone.PLAIN, text);
  }

  /** Adds a message, whose further lines are indented so that none can pass for one of ours. */
  public Sheet message(int indent, Tone tone, String text) {
    List<String> parts = List.of(text.split("\n", -1));
    line(indent, tone, parts.get(0));
    parts.stream().skip(1).forEach(part -> line(indent + 2, tone, part.strip()));
    return this;
  }

  public Sheet heading(String text) {
    return gap().line(0, Tone.HEADING, text);
  }

  public Sheet gap() {
    return lines.isEmpty() ? this : line(0, "");
  }

  public Sheet section(String heading, Tone tone, List<String> messages) {
    if (!messages.isEmpty()) {
      heading(heading);
      messages.forEach(message -> message(2, tone, message));
    }
    return this;
  }

  public List<Line> lines() {
    return List.copyOf(lines);
  }

  public static String count(long number, String noun) {
    return grouped(number) + " " + noun + (number == 1 ? "" : "s");
  }

  static String grouped(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  @Override
  public String toString() {
    return lines.stream().map(line -> line + "\n").collect(joining());
  }
}
