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
