package dev.operationsgen.java.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.PlannedFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A family that writes Java. Its {@code schema.json} and its templates are resources beside it. */
public abstract class JavaFamily implements ChainFamily {
  /** What generated code names without an import. */
  private static final List<String> JAVA_LANG =
      List.of("Boolean", "Integer", "Long", "Override", "String", "Void");

  @Override
  public final String schema() {
    return resource("schema.json");
  }

  /** Fills in a first config. A Maven project gets no output folder, and so the plugin's own. */
  protected final String starter(String input, String contracts, Path folder, Inputs inputs) {
    Map<String, String> slots =
        Map.of(
            "input",
            input,
            "contracts",
            contracts,
            "comment_in_maven",
            inputs.isFile(folder.resolve("pom.xml")) ? "# " : "");
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(resource("starter-config.yaml"))
        .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1)))));
  }

  /**
   * Reports a class that would hide one of {@code java.lang}: a usual one, or one of this family's.
   */
  protected static void reportHiding(
      List<PlannedFile> files, Diagnostics diagnostics, String... more) {
    for (PlannedFile file : files) {
      if ((JAVA_LANG.contains(file.name()) || List.of(more).contains(file.name()))
          && files.stream().filter(other -> folderOf(other).equals(folderOf(file))).count() > 1) {
        diagnostics.error(
            file.location(),
            file.name()
                + " would hide java.lang."
                + file.name()
                + " from the other classes of its package; give it a package_name of its own");
      }
    }
  }

  private static String folderOf(PlannedFile file) {
    return file.path().substring(0, file.path().lastIndexOf('/'));
  }

  private String resource(String name) {
    try (InputStream in = requireNonNull(getClass().getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
