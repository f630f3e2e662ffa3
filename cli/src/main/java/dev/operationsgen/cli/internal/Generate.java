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
    }
    return outcome.failed() ? Main.BAD_INPUT : Main.OK;
  }

  static void printChanges(Outcome outcome, Terminal terminal) {
    print(outcome, outcome.targets().stream().filter(Target::isChanged).toList(), false, terminal);
  }

  private static void print(Outcome outcome, List<Target> targets, boolean dry, Terminal terminal) {
    for (Target target : targets) {
      String state =
          target.isChanged()
              ? terminal.paint(Terminal.Colour.GREEN, dry ? "would generate" : "generated")
              : terminal.paint(Terminal.Colour.DIM, "up to date");
      terminal.line(target.title() + ": " + state + " " + PathText.display(target.file()));
    }
    for (Path file : outcome.leftOver()) {
      terminal.line(
          terminal.paint(Terminal.Colour.YELLOW, dry ? "would remove " : "removed ")
              + PathText.display(file));
    }
  }
}
