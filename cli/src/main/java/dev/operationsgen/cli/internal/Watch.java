package dev.operationsgen.cli.internal;

import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.internal.DiskInputs;
import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.PathText;
import dev.operationsgen.core.internal.Request;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The {@code watch} command. It polls the paths that the last run looked at, present or not. Unlike
 * file events this survives rename-saves and deleted folders, and is as quick on macOS as
 * elsewhere.
 */
final class Watch {
  private static final long SHORTEST_PAUSE_MILLIS = 15;

  /** Polling takes at most a twentieth of one core, however many inputs there are. */
  private static final int PAUSE_PER_POLL = 20;

  /** Time for a writer to finish, so that half a file is seldom reported as broken. */
  private static final long SETTLE_MILLIS = 5;

  private Watch() {}

  static int run(Options options, Terminal terminal) {
    Request request = options.request(Request.Mode.WRITE, Request.Progress.NONE);
    Outcome outcome = generate(request, options, terminal, List.of());
    // Load and compile the generator now, in case that run had nothing to do.
    Generator.run(options.request(Request.Mode.CHECK, Request.Progress.NONE));
    if (!options.has(Options.QUIET)) {
      terminal.line(
          "Watching " + PathText.display(request.config()) + " and its inputs. Stop with Ctrl-C.");
    }
    terminal.flush();
    try {
      while (true) {
        awaitChange(outcome.inputs());
        outcome = generate(request, options, terminal, outcome.diagnostics());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Main.OK;
    }
  }

  private static Outcome generate(
      Request request, Options options, Terminal terminal, List<Diagnostic> shown) {
    Outcome outcome = Generator.run(request);
    if (!outcome.diagnostics().equals(shown)) {
      terminal.diagnostics(outcome.diagnostics());
    }
    if (!options.has(Options.QUIET)) {
      Generate.printChanges(outcome, terminal);
      if (!outcome.failed()
          && outcome.isUpToDate()
          && shown.stream().anyMatch(Diagnostic::isError)) {
        terminal.line("Up to date again.");
      }
    }
    terminal.flush();
    return outcome;
  }

  private static void awaitChange(DiskInputs inputs) throws InterruptedException {
    long quickestPoll = Long.MAX_VALUE;
    for (long start = System.nanoTime(); !inputs.haveChanged(); start = System.nanoTime()) {
      quickestPoll = Math.min(quickestPoll, System.nanoTime() - start);
      Thread.sleep(
          Math.max(
              SHORTEST_PAUSE_MILLIS, TimeUnit.NANOSECONDS.toMillis(PAUSE_PER_POLL * quickestPoll)));
    }
    Thread.sleep(SETTLE_MILLIS);
  }
}
