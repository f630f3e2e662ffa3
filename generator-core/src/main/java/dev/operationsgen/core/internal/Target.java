package dev.operationsgen.core.internal;

import dev.operationsgen.core.PlannedFile;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A file that the config asks for, and how the disk compared with it before the run wrote anything.
 *
 * @param content absent where the manifest showed that generating it was needless
 * @param digest that of what it should hold
 */
public record Target(
    PlannedFile planned,
    Path file,
    State state,
    Optional<PlannedFile.Content> content,
    String digest) {
  /** How the file on disk compares. */
  public enum State {
    UP_TO_DATE("up to date"),
    STALE("stale"),
    MISSING("missing");

    private final String words;

    State(String words) {
      this.words = words;
    }

    public String words() {
      return words;
    }
  }

  /** Returns whether it is no contract's own file, but one that contracts share. */
  public boolean isShared() {
    return planned instanceof SharedFile;
  }

  /** Returns whether the disk has it now as it should be. */
  public boolean isOnDisk() {
    return Digest.of(file).equals(digest);
  }

  public boolean isChanged() {
    return state != State.UP_TO_DATE;
  }

  /** Returns the contract's name and version. */
  public String title() {
    return planned.name() + " " + planned.version();
  }

  /** Returns what the file should hold. */
  String text() {
    return textOf(content.orElseThrow());
  }

  static String textOf(PlannedFile.Content content) {
    return Header.TEXT + content.source();
  }
}
