package dev.operationsgen.core.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.PlannedFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A file that generated files share.
 *
 * @param location that of the first which needs it
 * @param source empty where the manifest shows it to be up to date
 */
record SharedFile(String path, Location location, String source) implements PlannedFile {
  @Override
  public String name() {
    return path.substring(
        path.lastIndexOf('/') + 1, Math.max(path.lastIndexOf('/') + 1, path.lastIndexOf('.')));
  }

  @Override
  public String version() {
    return "(shared)";
  }

  @Override
  public String settings() {
    return "";
  }

  @Override
  public List<Path> inputs() {
    return List.of();
  }

  @Override
  public Optional<Content> generate(Inputs inputs, Diagnostics diagnostics) {
    return Optional.of(new Content(source, List.of()));
  }
}
