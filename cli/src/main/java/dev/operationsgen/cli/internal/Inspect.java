package dev.operationsgen.cli.internal;

import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.core.internal.CheckReport;
import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.PathText;
import dev.operationsgen.core.internal.Printable;
import dev.operationsgen.core.internal.Request;
import dev.operationsgen.core.internal.Target;
import java.util.List;
import java.util.function.Function;

/** The commands that look and write nothing: {@code check} and {@code list}. */
final class Inspect {
  private Inspect() {}

  static int check(Options options, Terminal terminal) {
    Outcome outcome = Generator.run(options.request(Request.Mode.CHECK, terminal.progress()));
    boolean ok = !outcome.failed() && outcome.isUpToDate();
    if (options.has(Options.JSON)) {
      terminal.line(JsonReport.of(Command.CHECK, ok, outcome));
      return ok ? Main.OK : Main.BAD_INPUT;
    }
    terminal.diagnostics(outcome.diagnostics());
    for (String line : CheckReport.lines(outcome)) {
      boolean changed = line.startsWith("  +") || line.startsWith("  -");
      terminal.line(
          changed
              ? terminal.paint(
                  line.startsWith("  +") ? Terminal.Colour.GREEN : Terminal.Colour.RED, line)
              : line);
    }
    if (!outcome.isUpToDate()) {
      terminal.failure("the generated code is out of date; run 'operations-gen generate'");
    } else if (ok && !options.has(Options.QUIET)) {
      terminal.line(
          "Up to date: "
              + outcome.targets().size()
              + (outcome.targets().size() == 1 ? " file." : " files."));
    }
    return ok ? Main.OK : Main.BAD_INPUT;
  }

  static int list(Options options, Terminal terminal) {
    Outcome outcome = Generator.run(options.request(Request.Mode.CHECK, terminal.progress()));
    if (options.has(Options.JSON)) {
      terminal.line(JsonReport.of(Command.LIST, !outcome.failed(), outcome));
    } else {
      terminal.diagnostics(outcome.diagnostics());
      outcome.targets().forEach(target -> list(target, terminal));
    }
    return outcome.failed() ? Main.BAD_INPUT : Main.OK;
  }

  private static void list(Target target, Terminal terminal) {
    String state =
        terminal.paint(
            target.isChanged() ? Terminal.Colour.YELLOW : Terminal.Colour.GREEN,
            target.state().words());
    terminal.line(target.title() + ": " + state + " " + PathText.display(target.file()));
    List<PlannedFile.Listing> operations = target.content().orElseThrow().operations();
    String row =
        "  %-6s  %-"
            + width(operations, PlannedFile.Listing::id)
            + "s  %-"
            + width(operations, PlannedFile.Listing::access)
            + "s  %s";
    for (PlannedFile.Listing operation : operations) {
      terminal.line(
          Printable.of(
              String.format(
                  row,
                  operation.kind(),
                  operation.id(),
                  operation.access(),
                  operation.signature())));
    }
  }

  private static int width(
      List<PlannedFile.Listing> operations, Function<PlannedFile.Listing, String> column) {
    return operations.stream().map(column).mapToInt(String::length).reduce(1, Math::max);
  }
}
