package dev.operationsgen.runtime.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.internal.Printable;
import java.io.Console;
import java.io.IOException;
import java.util.Optional;

/** The person at this process's terminal. */
record AtConsole(Console console) implements Terminal.Person {
  static Optional<Terminal.Person> ofProcess() {
    return Optional.ofNullable(System.console()).filter(AtConsole::isTerminal).map(AtConsole::new);
  }

  /** From Java 22 on, a process may have a console although its output goes to a file. */
  private static boolean isTerminal(Console console) {
    try {
      return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return e instanceof NoSuchMethodException;
    }
  }

  /** Returns 0 if it is not known. */
  static int width() {
    try {
      Process stty =
          new ProcessBuilder("stty", "size").redirectInput(ProcessBuilder.Redirect.INHERIT).start();
      String size = new String(stty.getInputStream().readAllBytes(), UTF_8).strip();
      return size.matches("\\d+ \\d{1,5}")
          ? Integer.parseInt(size.substring(size.indexOf(' ') + 1))
          : 0;
    } catch (IOException e) {
      return 0;
    }
  }

  @Override
  public Optional<String> answer(String prompt) {
    return Optional.ofNullable(console.readLine("%s", Printable.of(prompt)));
  }

  @Override
  public Optional<String> password(String prompt) {
    return Optional.ofNullable(console.readPassword("%s", Printable.of(prompt))).map(String::new);
  }
}
