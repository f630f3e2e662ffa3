package dev.operationsgen.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs the common commands on a sample, so that the launcher can archive the classes that they
 * load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of a config, which it copies and leaves as it is. */
  public static void main(String[] args) throws IOException {
    Path sample = Path.of(args[0]);
    Path copy = Files.createTempDirectory("operations-gen");
    try {
      for (Path file : files(sample)) {
        Files.copy(
            file, copy.resolve(sample.relativize(file)), StandardCopyOption.REPLACE_EXISTING);
      }
      System.setProperty(Stamp.PROPERTY, copy.resolve("stamp").toString());
      String config = copy.resolve(Options.DEFAULT_CONFIG).toString();
      for (String command : List.of("generate", "generate", "check", "list")) {
        Main.run(new String[] {command, "-config", config}, Terminal.ofProcess());
      }
    } finally {
      for (Path file : files(copy).stream().sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.toList();
    }
  }
}
