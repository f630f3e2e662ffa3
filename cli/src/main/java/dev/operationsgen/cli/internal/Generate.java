package dev.operationsgen.cli.internal;

import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.PathText;
import dev.operationsgen.core.internal.Request;
import dev.operationsgen.core.internal.Target;
import java.nio.file.Path;
import java.util.List;

/** The {@code generate} command. */
final class Generate {
  private Generate() {}

  static int run(Options options, Terminal terminal) {
    boolean dry = options.has(Options.DRY_RUN);
    Stamp stamp = new Stamp();
    Outcome outcome =
        Generator.run(
            options.request(dry ? Request.Mode.DRY_RUN : Request.Mode.WRITE, terminal.progress()));
    if (options.has(Options.JSON)) {
      terminal.line(JsonReport.of(Command.GENERATE, !outcome.failed(), outcome));
    } else {
      terminal.diagnostics(outcome.diagnostics());
      if (!options.has(Options.QUIET)) {
        print(outcome, outcome.targets(), dry, terminal);
      }
      if (!dry && !options.has(Options.FORCE)) {
        stamp.save(
            outcome, options.has(Options.QUIET) ? "" : whenUnchanged(outcome, terminal), List.of());
      }
    }
    return outcome.failed() ? Main.BAD_INPUT : Main.OK;
  }

  static void printChanges(Outcome outcome, Terminal terminal) {
    print(outcome, outcome.targets().stream().filter(Target::isChanged).toList(), false, terminal);
  }

  private static String whenUnchanged(Outcome outcome, Terminal terminal) {
    StringBuilder lines = new StringBuilder();
    for (Target target : outcome.targets()) {
      if (!target.isShared()) {
        lines.append(line(target, upToDate(terminal))).append(System.lineSeparator());
      }
    }
    return lines.toString();
  }

  private static String upToDate(Terminal terminal) {
    return terminal.paint(Terminal.Colour.DIM, "up to date");
  }

  private static String line(Target target, String state) {
    return target.title() + ": " + state + " " + PathText.display(target.file());
  }

  private static void print(Outcome outcome, List<Target> targets, boolean dry, Terminal terminal) {
    for (Target target : targets) {
      if (target.isChanged()) {
        terminal.line(
            line(
                target,
                terminal.paint(Terminal.Colour.GREEN, dry ? "would generate" : "generated")));
      } else if (!target.isShared()) {
        terminal.line(line(target, upToDate(terminal)));
      }
    }
    for (Path file : outcome.leftOver()) {
      terminal.line(
          terminal.paint(Terminal.Colour.YELLOW, dry ? "would remove " : "removed ")
              + PathText.display(file));
    }
  }
}
