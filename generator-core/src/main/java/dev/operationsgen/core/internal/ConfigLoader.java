package dev.operationsgen.core.internal;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a config and the files that it includes. */
final class ConfigLoader {
  private static final List<String> KEYS =
      List.of("version", "chain_family", "includes", "input", "output", "contracts");
  private static final Set<String> VERSIONS = Set.of("1", "1.0", "1.0.0");
  private static final int MAX_INCLUDE_DEPTH = 32;

  private record Inherited(YamlNode family, YamlNode input, YamlNode output) {}

  private final Families families;
  private final Inputs inputs;
  private final Variables variables;
  private final Diagnostics diagnostics;
  private final List<ConfigFile> files = new ArrayList<>();
  private final Set<Path> loaded = new HashSet<>();
  private final List<Path> including = new ArrayList<>();

  ConfigLoader(Families families, Inputs inputs, Variables variables, Diagnostics diagnostics) {
    this.families = families;
    this.inputs = inputs;
    this.variables = variables;
    this.diagnostics = diagnostics;
  }

  /** Returns the config itself first, then its includes. */
  List<ConfigFile> load(Path config) {
    if (inputs.isFile(config) || inputs.isFolder(config)) {
      load(config, Location.of(config), null);
    } else {
      diagnostics.error(
          Location.of(config),
          "no such config file; name one with -config, or create one with 'operations-gen init'");
    }
    return files;
  }

  private void load(Path file, Location askedAt, @Nullable Inherited inherited) {
    String text;
    Path identity;
    try {
      text = inputs.read(file, YamlReader.MAX_BYTES);
      identity = file.toRealPath();
    } catch (IOException e) {
      diagnostics.error(
          askedAt, "cannot read " + PathText.display(file) + ": " + PathText.cause(e));
      return;
    }
    if (including.contains(identity)) {
      String way = including.stream().map(PathText::display).collect(joining(" -> "));
      diagnostics.error(
          askedAt, "includes form a cycle: " + way + " -> " + PathText.display(identity));
    } else if (including.size() > MAX_INCLUDE_DEPTH) {
      diagnostics.error(
          askedAt, "includes are nested deeper than the limit of " + MAX_INCLUDE_DEPTH);
    } else if (loaded.add(identity)) {
      Optional<YamlValue> root = YamlReader.read(file, text, diagnostics);
      if (root.isPresent()) {
        including.add(identity);
        read(file, new YamlNode("the config", root.get(), variables, diagnostics), inherited);
        including.remove(identity);
      }
    }
  }

  private void read(Path file, YamlNode root, @Nullable Inherited inherited) {
    root.allowKeys(KEYS);
    if (root.isPresent() && !root.isMapping()) {
      return;
    }
    checkVersion(inherited == null ? root.get("version").required() : root.get("version"));
    Inherited own = new Inherited(root.get("chain_family"), root.get("input"), root.get("output"));
    if (inherited != null) {
      own =
          new Inherited(
              own.family().isPresent() ? own.family() : inherited.family(),
              own.input().isPresent() ? own.input() : inherited.input(),
              own.output().over(inherited.output()));
    } else if (!root.get("includes").isPresent()) {
      // A config cut short must not read as "remove every generated file".
      root.get("contracts").required();
    }
    files.add(
        new ConfigFile(
            file,
            families.select(own.family()),
            new ChainFamily.Sections(own.input(), own.output(), root.get("contracts")),
            own.output().get("base_path").path()));
    for (ConfigNode include : root.get("includes").oneOrMore()) {
      include(file, include, own);
    }
  }

  private static void checkVersion(ConfigNode version) {
    String text = version.text().orElse("1");
    if (!VERSIONS.contains(text)) {
      version.error("config version '" + text + "' is not supported; this release reads \"1.0.0\"");
    }
  }

  private void include(Path includer, ConfigNode include, Inherited inherited) {
    ConfigNode target = include;
    boolean optional = false;
    if (include.isMapping()) {
      include.allowKeys(List.of("path", "optional"));
      target = include.get("path");
      optional = include.get("optional").flag().orElse(false);
    }
    Optional<String> text = target.required().pathText();
    if (text.isEmpty() || target.path().isEmpty()) {
      return;
    }
    try {
      List<Path> found =
          new ArrayList<>(Globs.find(PathText.folderOf(includer), text.get(), inputs));
      if (!new NamePattern(text.get()).isLiteral()) {
        found.remove(includer);
      }
      if (found.isEmpty() && !optional) {
        target.error(
            "no file matches the include '"
                + text.get()
                + "'; mark it 'optional: true' if it may be absent");
      }
      for (Path file : found) {
        load(file, target.location(), inherited);
      }
    } catch (IOException e) {
      target.error("cannot search for '" + text.get() + "': " + e.getMessage());
    }
  }
}
