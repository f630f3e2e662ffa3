package dev.operationsgen.runtime.deployment.offchain;

import static java.util.Objects.requireNonNull;

import java.util.Optional;

/** A mark on a node or a job. A label without a value differs from one with an empty value. */
public record Label(String key, Optional<String> value) {
  /** Rejects an empty key. */
  public Label {
    requireNonNull(value, "value");
    if (key.isEmpty()) {
      throw new IllegalArgumentException("a label needs a key");
    }
  }

  /** Returns a label with a value. */
  public static Label of(String key, String value) {
    return new Label(key, Optional.of(value));
  }

  /** Returns a label without a value. */
  public static Label of(String key) {
    return new Label(key, Optional.empty());
  }

  @Override
  public String toString() {
    return key + value.map(text -> "=" + text).orElse("");
  }
}
