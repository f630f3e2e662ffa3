package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.StrictJson;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Path;
import java.util.Optional;

/**
 * One change, described once and applied to any environment. It writes through {@link
 * Environment#bundle()}. After a crash it runs again, so what it branches on must be read through
 * the bundle too.
 *
 * @param <C> the config, which is stored as JSON
 */
@FunctionalInterface
public interface Changeset<C> {
  /**
   * Throws if the change cannot be applied. It changes nothing, and is not asked again on resuming.
   */
  default void verify(Environment environment, C config) throws Exception {}

  /**
   * Makes the change, and returns what is new. Every prepared write must be in one of its
   * proposals.
   */
  ChangesetOutput apply(Environment environment, C config) throws Exception;

  /**
   * Reads a config from YAML, or from JSON if the file's name ends in {@code .json}. An unknown
   * field is an error, and so is a missing or null one that is not an {@link Optional}.
   *
   * @throws InvalidFileException with the line and the cause
   */
  static <C> C loadConfig(Path file, Class<C> type) {
    return Document.read(file).root().as(type, StrictJson.MAPPER);
  }
}
