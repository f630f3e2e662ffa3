package dev.operationsgen.runtime.console;

import dev.operationsgen.runtime.console.internal.Dispatcher;
import dev.operationsgen.runtime.console.internal.Preloader;
import dev.operationsgen.runtime.console.internal.Terminal;
import java.nio.file.Path;
import java.util.List;

/** The {@code operations} command, for the project in the working directory. */
public final class Main {
  private Main() {}

  /**
   * Runs a command, and exits with 0, with 1 if it has failed, with 2 for bad usage, or with 3 for
   * a plan that has work under {@code --exit-code}.
   */
  public static void main(String[] args) {
    // Without a provider SLF4J would print three lines about that.
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    Preloader.start();
    Terminal terminal = Terminal.ofProcess();
    // What a changeset prints must not get into a report.
    System.setOut(System.err);
    System.exit(new Dispatcher(Path.of(""), System.getenv(), terminal).run(List.of(args)));
  }
}
