package dev.operationsgen.core;

import java.nio.file.Path;
import java.util.List;

/**
 * What a run did.
 *
 * @param files every file that the config asks for
 * @param written those of them that were created or replaced
 * @param removed the files of contracts that have left the config
 * @param warnings what the user should know
 */
public record GenerationResult(
    List<Path> files, List<Path> written, List<Path> removed, List<Diagnostic> warnings) {
  /** Copies the lists. */
  public GenerationResult {
    files = List.copyOf(files);
    written = List.copyOf(written);
    removed = List.copyOf(removed);
    warnings = List.copyOf(warnings);
  }
}
