package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.Versions;

/**
 * What names an operation.
 *
 * @param id such as {@code vault:set-limit}
 * @param version a semantic version
 * @param description for people; it may change between runs
 */
public record Definition(String id, String version, String description) {
  /** Rejects an empty id and a malformed version. */
  public Definition {
    if (id.isBlank()) {
      throw new IllegalArgumentException("an operation's id cannot be empty");
    }
    version = Versions.normalize(version);
    requireNonNull(description, "description");
  }
}
