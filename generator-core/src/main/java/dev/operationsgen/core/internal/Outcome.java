package dev.operationsgen.core.internal;

import dev.operationsgen.core.Diagnostic;
import java.nio.file.Path;
import java.util.List;

/**
 * What a run found.
 *
 * @param leftOver generated files that the config no longer asks for
 * @param configs the config and its includes
 * @param inputs every path that the run looked at
 */
public record Outcome(
    List<Target> targets,
    List<Path> leftOver,
    List<Path> folders,
    List<Path> manifests,
    List<Path> configs,
    List<Diagnostic> diagnostics,
    DiskInputs inputs) {

  public boolean failed() {
    for (Diagnostic diagnostic : diagnostics) {
      if (diagnostic.isError()) {
        return true;
      }
    }
    return false;
  }

  public List<Target> contracts() {
    return targets.stream().filter(target -> !target.isShared()).toList();
  }

  public List<Target> sharedFiles() {
    return targets.stream().filter(Target::isShared).toList();
  }

  public boolean isUpToDate() {
    return leftOver.isEmpty() && targets.stream().noneMatch(Target::isChanged);
  }
}
