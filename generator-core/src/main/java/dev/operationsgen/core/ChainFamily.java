package dev.operationsgen.core;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/**
 * Generates code for one {@code chain_family}. Implementations are found through {@link
 * ServiceLoader}.
 *
 * <p>A family reads through {@link Inputs}, reports through {@link Diagnostics}, and never prints
 * or writes.
 */
public interface ChainFamily {
  /** Returns the value of {@code chain_family} that selects this family. */
  String name();

  /**
   * Lists the files that a config asks for. This runs every time, so costly work belongs in {@link
   * PlannedFile#generate}, which runs only for files that are out of date.
   */
  List<PlannedFile> plan(Sections config, Inputs inputs, Diagnostics diagnostics);

  /**
   * Like {@link #plan(Sections, Inputs, Diagnostics)}, with the sections of the root config, in
   * whose output folder shared files go. The core calls this one.
   */
  default List<PlannedFile> plan(
      Sections config, Sections root, Inputs inputs, Diagnostics diagnostics) {
    return plan(config, inputs, diagnostics);
  }

  /**
   * Returns a JSON Schema whose {@code properties} describe {@code input}, {@code output} and
   * {@code contracts}, for editors. The default allows anything.
   */
  default String schema() {
    return "{}";
  }

  /**
   * Returns a config for the contracts found in a project's folder, for the {@code init} command.
   * The default finds none.
   */
  default Optional<String> starterConfig(Path folder, Inputs inputs) throws IOException {
    return Optional.empty();
  }

  /** Like {@link #starterConfig(Path, Inputs)}, for the contracts in a given file or folder. */
  default Optional<String> starterConfig(Path folder, Path contracts, Inputs inputs)
      throws IOException {
    return Optional.empty();
  }

  /** Returns how a contract differs from an older one, or reports an error. */
  default List<Change> compare(Origin older, Origin newer, Inputs inputs, Diagnostics diagnostics) {
    diagnostics.error(
        Location.of(newer.file()), "the family " + name() + " cannot compare contracts");
    return List.of();
  }

  /**
   * Where a contract is described.
   *
   * @param file an ABI, or a compiler's output
   * @param contract its name, for a file that holds several; or empty
   */
  record Origin(Path file, String contract) {}

  /**
   * One difference between two versions of a contract.
   *
   * @param kind such as {@code function} or {@code event}
   * @param before the old signature; empty for what was added
   * @param after the new signature; empty for what was removed
   * @param notes what has changed, a sentence each
   * @param breaksCallers whether code that was written for the old version may fail or be misled
   */
  record Change(
      String kind, String before, String after, List<String> notes, boolean breaksCallers) {
    /** Copies the list. */
    public Change {
      notes = List.copyOf(notes);
    }
  }

  /**
   * The parts of one config file whose schema the family owns. An included file has its includer's
   * {@code input} if it has none, and the keys of its {@code output} that it leaves out.
   *
   * @param input the {@code input} section
   * @param output the {@code output} section; the core reads its {@code base_path}
   * @param contracts the {@code contracts} section
   */
  record Sections(ConfigNode input, ConfigNode output, ConfigNode contracts) {}
}
