package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Problem;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.report.ProgressLines;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.run.Observer;
import dev.operationsgen.runtime.deployment.internal.run.Project;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What one command works with. */
final class Context {
  final TypedLine typed;
  final Terminal terminal;
  final Project project;
  final List<Problem> warnings = new ArrayList<>();

  Context(TypedLine typed, Path folder, Map<String, String> processVariables, Terminal terminal) {
    this.typed = typed;
    this.terminal = terminal;
    Map<String, String> variables = new HashMap<>(processVariables);
    typed.all(Flag.ENV_FILE).forEach(file -> variables.putAll(EnvFile.read(folder.resolve(file))));
    Secrets secrets =
        new Secrets(
            variables,
            keystore ->
                terminal
                    .person()
                    .flatMap(person -> person.password("Password of " + keystore + ": ")),
            null);
    this.project =
        Project.of(folder, typed.vars(), secrets, loader(typed.all(Flag.CLASS_PATH), folder));
  }

  private static ClassLoader loader(List<String> classPaths, Path folder) {
    URL[] urls =
        classPaths.stream()
            .flatMap(path -> Stream.of(path.split(File.pathSeparator, -1)))
            .filter(entry -> !entry.isEmpty())
            .flatMap(entry -> entries(folder.resolve(entry)))
            .map(Context::urlOf)
            .toArray(URL[]::new);
    return new URLClassLoader(urls, Context.class.getClassLoader());
  }

  private static Stream<Path> entries(Path entry) {
    if (!entry.endsWith("*")) {
      return Stream.of(entry);
    }
    try (Stream<Path> files = Files.list(DurableFiles.folderOf(entry))) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList().stream();
    } catch (IOException e) {
      return Stream.empty();
    }
  }

  private static URL urlOf(Path entry) {
    try {
      return entry.toUri().toURL();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path path(String typedPath) {
    return project.folder().resolve(typedPath);
  }

  /** Returns those of {@code -e}, or the only one that there is. */
  List<String> environments() {
    if (typed.has(Flag.ENV)) {
      return typed.listed(Flag.ENV);
    }
    List<String> all = allEnvironments();
    if (all.size() > 1) {
      throw new UsageException("choose an environment with -e: " + String.join(", ", all));
    }
    return all;
  }

  List<String> allEnvironments() {
    List<String> all = project.environments();
    if (all.isEmpty()) {
      throw Fault.at(
          Position.of(path(Project.ENVIRONMENTS)),
          "there is no environment here; 'operations init' writes one");
    }
    return all;
  }

  String environment() {
    if (environments().size() > 1) {
      throw new UsageException(typed.command().name + " takes one environment");
    }
    return environments().get(0);
  }

  Site site() {
    return project.site(environment());
  }

  /** Reads the pipeline in each environment, and throws all the errors that any has. */
  List<Outline> outlines(List<String> environments) {
    Problems problems = new Problems();
    List<Outline> outlines =
        environments.stream().map(name -> project.outline(name, problems)).toList();
    problems.sorted().stream().filter(problem -> !problem.isError()).forEach(this::warn);
    problems.throwAll();
    return outlines;
  }

  private void warn(Problem warning) {
    warnings.add(warning);
    terminal.note(new Sheet().line(0, Sheet.Tone.NOTICE, warning.toString()));
  }

  /** Shows a result, unless {@code --json} takes its place. */
  void show(Sheet sheet) {
    if (!typed.has(Flag.JSON)) {
      terminal.print(sheet);
    }
  }

  void showRaw(String text) {
    if (!typed.has(Flag.JSON)) {
      terminal.raw(text);
    }
  }

  /** Shows what a person has to see whatever the format: a plan to approve, or progress. */
  void tell(Sheet sheet) {
    if (typed.has(Flag.JSON)) {
      terminal.note(sheet);
    } else {
      terminal.print(sheet);
    }
  }

  Observer progress() {
    Observer lines = new ProgressLines(this::tell);
    return terminal.isLive() ? new LiveProgress(terminal, lines) : lines;
  }

  /** Throws unless {@code --yes} was given, or a person says yes. */
  void requireConsent(String question) {
    if (!typed.has(Flag.YES) && terminal.person().isEmpty()) {
      throw new UsageException(
          "nothing was done: without a terminal to ask in, "
              + typed.command().name
              + " needs --yes");
    }
    askIfPossible(question);
  }

  /** Like {@link #requireConsent}, for a command whose operand says all that it does. */
  void askIfPossible(String question) {
    if (!typed.has(Flag.YES)
        && terminal.person().isPresent()
        && !terminal
            .person()
            .get()
            .answer(question + " [y/N] ")
            .orElse("")
            .strip()
            .matches("(?i)y|yes")) {
      throw new OperationException("nothing was done, since the answer was not yes");
    }
  }

  /** Does work that sends, and says on Ctrl-C how to go on. */
  <T> T resumable(Supplier<T> work) {
    Thread hook =
        new Thread(
            () ->
                terminal.farewell(
                    new Sheet()
                        .line(0, "")
                        .line(
                            0,
                            Sheet.Tone.NOTICE,
                            "Stopped. Nothing is lost: the same command goes on from here.")));
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      return work.get();
    } finally {
      terminal.showLive(List.of());
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException e) {
        // The JVM is ending already.
      }
    }
  }
}
