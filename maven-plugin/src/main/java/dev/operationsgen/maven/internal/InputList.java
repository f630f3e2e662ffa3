package dev.operationsgen.maven.internal;

import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.PathText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoFailureException;

/** Tells {@code bin/operations} what a run has read, so that it can see when to compile again. */
final class InputList {
  static final String PROPERTY = "operations-gen.internal.inputList";

  private InputList() {}

  /** Adds a line for each path: a plus before one that was there, and a minus if it was not. */
  static void append(Path file, Outcome outcome) throws MojoFailureException {
    Set<Path> listed = outcome.inputs().listedFolders();
    List<String> lines =
        Stream.concat(outcome.configs().stream(), outcome.inputs().paths().stream())
            .filter(path -> outcome.folders().stream().noneMatch(path::startsWith))
            .filter(path -> listed.contains(path) || !Files.isDirectory(path))
            .map(path -> (Files.exists(path) ? "+" : "-") + path.toAbsolutePath())
            .toList();
    try {
      Files.write(file, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new MojoFailureException("cannot write " + file + ": " + PathText.cause(e));
    }
  }
}
