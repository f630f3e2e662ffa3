package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.Versions;

/**
 * What kind of contract something is.
 *
 * @param type such as {@code Router}
 * @param version a semantic version, kept in full: {@code v1.2} becomes {@code 1.2.0}
 */
public record TypeAndVersion(String type, String version) {
  /** Rejects an empty type and a malformed version. */
  public TypeAndVersion {
    if (requireNonNull(type, "type").isBlank()) {
      throw new IllegalArgumentException("a contract type cannot be empty");
    }
    version = Versions.normalize(version);
  }

  /** Returns the two parts with a space between them: {@code Router 1.2.0}. */
  @Override
  public String toString() {
    return type + " " + version;
  }
}
