package dev.operationsgen.cli.internal;

import dev.operationsgen.core.ChainFamily.Change;
import dev.operationsgen.core.internal.Comparison;
import dev.operationsgen.core.internal.Printable;
import dev.operationsgen.core.internal.Request;
import java.util.List;

/** The {@code diff} command. */
final class Diff {
  private Diff() {}

  static int run(Options options, Terminal terminal) {
    Comparison.Result result =
        Comparison.of(
            options.request(Request.Mode.DRY_RUN, Request.Progress.NONE),
            options.operands().get(0),
            options.operands().get(1));
    List<Change> breaking = result.changes().stream().filter(Change::breaksCallers).toList();
    if (options.has(Options.JSON)) {
      terminal.line(JsonReport.of(result));
    } else {
      terminal.diagnostics(result.diagnostics());
      if (!result.failed()) {
        print(terminal.paint(Terminal.Colour.RED, "Breaks callers"), breaking, terminal);
        print(
            "Does not break callers",
            result.changes().stream().filter(change -> !change.breaksCallers()).toList(),
            terminal);
        terminal.line(summary(result.changes().size(), breaking.size()));
      }
    }
    return result.failed()
        ? Main.BAD_INPUT
        : options.has(Options.EXIT_CODE) && !breaking.isEmpty() ? Main.BREAKS_CALLERS : Main.OK;
  }

  static String verbOf(Change change) {
    return change.before().isEmpty() ? "added" : change.after().isEmpty() ? "removed" : "changed";
  }

  private static void print(String heading, List<Change> changes, Terminal terminal) {
    if (changes.isEmpty()) {
      return;
    }
    terminal.line(heading);
    for (Change change : changes) {
      String signature = change.before().isEmpty() ? change.after() : change.before();
      terminal.line(
          Printable.of(
              String.format(
                  "  %-7s  %s",
                  verbOf(change),
                  signature.startsWith(change.kind() + "(")
                      ? signature
                      : change.kind() + " " + signature)));
      change.notes().forEach(note -> terminal.line(" ".repeat(11) + Printable.of(note)));
    }
    terminal.line("");
  }

  private static String summary(int all, int breaking) {
    String count =
        all == 0
            ? "The interfaces are the same."
            : (all == 1 ? "1 change" : all + " changes")
                + ", of which "
                + (breaking == 0 ? "none breaks" : breaking == 1 ? "1 breaks" : breaking + " break")
                + " callers.";
    return count + " Behaviour and storage were not compared.";
  }
}
