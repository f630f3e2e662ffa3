package dev.operationsgen.core.internal;

import dev.operationsgen.core.NamePattern;
import dev.operationsgen.core.PlannedFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What to do in one run.
 *
 * @param force generate every file again, and replace one that is not ours
 * @param only the contracts to look at; with any, nothing is removed
 * @param outputFolder picks the output folder, given the one that the config names
 */
public record Request(
    Path config,
    Map<String, String> variables,
    Mode mode,
    boolean force,
    List<NamePattern> only,
    OutputChoice outputFolder,
    Progress progress) {

  /** Where files go when a config names no folder, relative to the config or the Maven project. */
  public static final String DEFAULT_OUTPUT = "target/generated-sources/operations";

  /** Whether a run changes the disk. */
  public enum Mode {
    WRITE,
    /** Does all that {@link #WRITE} does, short of writing. */
    DRY_RUN,
    /** Generates every file in memory and compares, whatever the manifest says. */
    CHECK
  }

  /** Picks the output folder. */
  public interface OutputChoice {
    OutputChoice AS_CONFIGURED = new OutputChoice() {};

    default Path choose(Path config, Optional<Path> configured) {
      return configured.orElse(PathText.folderOf(config).resolve(DEFAULT_OUTPUT));
    }
  }

  /** Hears, from any thread, how far generation has come. */
  public interface Progress {
    Progress NONE = new Progress() {};

    default void generated(int done, int total) {}
  }

  public Request {
    config = config.toAbsolutePath().normalize();
  }

  public static Request of(Path config, Map<String, String> variables, Mode mode) {
    return new Request(
        config, variables, mode, false, List.of(), OutputChoice.AS_CONFIGURED, Progress.NONE);
  }

  boolean selects(PlannedFile file) {
    return only.isEmpty() || only.stream().anyMatch(pattern -> pattern.matches(file.name()));
  }
}
