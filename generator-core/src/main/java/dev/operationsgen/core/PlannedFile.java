package dev.operationsgen.core;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** A file that a family can generate. Different files are generated on different threads. */
public interface PlannedFile {
  /** Returns the contract's name, which {@code --only} matches. */
  String name();

  /** Returns the contract's version. */
  String version();

  /** Returns the place in the config that asks for this file. */
  Location location();

  /** Returns the path below the output folder, with {@code /} between its parts. */
  String path();

  /** Returns a text that covers everything but {@link #inputs()} on which the content depends. */
  String settings();

  /**
   * Returns the files on which the content is known to depend. The core notes any others that
   * {@code generate} looks at.
   */
  List<Path> inputs();

  /** Returns the content, or reports an error and returns nothing. */
  Optional<Content> generate(Inputs inputs, Diagnostics diagnostics);

  /**
   * Like {@link #generate(Inputs, Diagnostics)}, for a file that needs others which several files
   * may share. The core calls this one. It keeps a shared file for as long as any file needs it.
   *
   * @param shared takes each one's path, below the output folder of the root config, and its text.
   *     All files must give one path the same text.
   */
  default Optional<Content> generate(
      Inputs inputs, Diagnostics diagnostics, BiConsumer<String, String> shared) {
    return generate(inputs, diagnostics);
  }

  /** Returns where its contract is described, for the {@code diff} command. */
  default Optional<ChainFamily.Origin> origin() {
    return Optional.empty();
  }

  /**
   * What a file holds.
   *
   * @param source its text, above which the core puts a {@code //} comment that marks it as
   *     generated
   * @param operations its operations, for the {@code list} command
   */
  record Content(String source, List<Listing> operations) {
    /** Copies the list. */
    public Content {
      operations = List.copyOf(operations);
    }
  }

  /**
   * One operation, as the {@code list} command shows it.
   *
   * @param id such as {@code vault:set-limit}
   * @param kind such as {@code deploy}, {@code read} or {@code write}
   * @param signature what it calls
   * @param access who may send it
   */
  record Listing(String id, String kind, String signature, String access) {}
}
