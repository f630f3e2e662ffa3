package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.JsonInput;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contracts under {@code input.artifacts_path}. Files are opened only where their names do not
 * suffice.
 */
final class ArtifactIndex {
  private static final Set<String> SKIPPED_FOLDERS = Set.of("build-info", "node_modules");

  private static final Set<String> DATA = Set.of("json", "jsonc", "json5", "abi");

  /** The end of a side file's name, and that of its artifact's. */
  private static final Map<String, String> SIDE_FILES =
      Map.of(
          ".abi.json",
          ".json",
          ".metadata.json",
          ".json",
          "_metadata.json",
          ".json",
          "_meta.json",
          ".abi");

  private final Inputs inputs;
  private final List<Candidate> byFileName = new ArrayList<>();
  private final List<Path> scripts = new ArrayList<>();
  private final List<Path> others = new ArrayList<>();
  private final Map<Path, BadInput> refusedScripts = new HashMap<>();
  private final List<Candidate> setAside = new ArrayList<>();
  private final Set<Path> visited = new HashSet<>();
  private @Nullable List<Candidate> byContent;
  private @Nullable List<Diagnostic> lookalikes;
  private final List<BadInput> unreadable = new ArrayList<>();

  ArtifactIndex(List<Path> roots, Inputs inputs) throws IOException {
    this.inputs = inputs;
    for (Path root : roots) {
      walk(root);
    }
  }

  private void walk(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    if (inputs.isFile(path)) {
      if (!isSideFile(path, name) && visited.add(path)) {
        add(path, name.toLowerCase(Locale.ROOT));
      }
    } else if (inputs.isFolder(path) && visited.add(path.toRealPath())) {
      for (Path entry : inputs.list(path)) {
        String entryName = String.valueOf(entry.getFileName());
        if (!entryName.startsWith(".") && !SKIPPED_FOLDERS.contains(entryName)) {
          walk(entry);
        }
      }
    } else if (name.endsWith(".json") && !inputs.isFolder(path)) {
      // A link that leads nowhere.
      others.add(path);
    }
  }

  private void add(Path file, String name) {
    if (DATA.contains(name.substring(name.lastIndexOf('.') + 1))) {
      byFileName.add(Candidate.namedAfter(file));
    } else {
      (JsonInput.isScript(file) ? scripts : others).add(file);
    }
  }

  /** Such a file only repeats, or points from, the artifact beside it. */
  private boolean isSideFile(Path path, String name) {
    for (Map.Entry<String, String> ends : SIDE_FILES.entrySet()) {
      int stem = name.length() - ends.getKey().length();
      if (name.endsWith(ends.getKey())
          && hasContract(path.resolveSibling(name.substring(0, stem) + ends.getValue()))) {
        return true;
      }
    }
    return name.endsWith(".dbg.json") || name.endsWith(".d.ts") || name.endsWith(".map");
  }

  private boolean hasContract(Path file) {
    try {
      return inputs.isFile(file) && !ArtifactScan.contractsIn(file, inputs).isEmpty();
    } catch (BadInput e) {
      return true;
    }
  }

  /** Returns those that a pattern matches and that yield to another contract of their name. */
  Map<Candidate, Candidate> shadowed(String pattern) {
    Map<Candidate, Candidate> shadowed = new LinkedHashMap<>();
    for (Candidate winner : byContent()) {
      for (Candidate each : setAside) {
        if (Words.loose(each.name()).equals(Words.loose(winner.name()))
            && each.matches("", pattern)
            && !ArtifactScan.areOne(winner, each, inputs)) {
          shadowed.put(each, winner);
        }
      }
    }
    return shadowed;
  }

  /** Returns a warning for each file that has given no contract, and looks as if it had one. */
  List<Diagnostic> lookalikes() {
    if (lookalikes == null) {
      Set<Path> known = new HashSet<>();
      byContent().forEach(each -> known.add(stemOf(each.file())));
      lookalikes = new ArrayList<>();
      for (Path file : others) {
        if (!known.contains(stemOf(file))) {
          lookalike(file).ifPresent(lookalikes::add);
        }
      }
    }
    return lookalikes;
  }

  /** Returns the files that are damaged, or look like contracts and gave none. */
  List<Path> unread() {
    return Stream.concat(
            lookalikes().stream().map(Diagnostic::location),
            unreadable.stream().map(BadInput::location))
        .map(Location::file)
        .toList();
  }

  private Optional<Diagnostic> lookalike(Path file) {
    BadInput refusal = refusedScripts.get(file);
    return Lookalikes.abiIn(file, inputs)
        .map(
            at ->
                new Diagnostic(
                    Diagnostic.Severity.WARNING,
                    refusal == null ? at : refusal.location(),
                    "this looks like an ABI, but is left out: "
                        + (refusal == null
                            ? "the file is not in a known form. Save the ABI as a .json file of its own, or move the file away."
                            : refusal.getMessage())));
  }

  /** Returns the contracts that a pattern matches, but whose name no class can have. */
  List<Candidate> unusable(String sourceFile, String pattern) {
    return setAside.stream()
        .filter(each -> !Words.isIdentifier(each.name()) && each.matches(sourceFile, pattern))
        .toList();
  }

  List<Candidate> find(String sourceFile, String name, boolean isOnlyPlace) throws BadInput {
    if (new NamePattern(name).isLiteral()) {
      List<Candidate> named = new ArrayList<>();
      for (Candidate candidate : byFileName) {
        if (candidate.name().equals(name)) {
          named.add(candidate);
        }
      }
      if (named.size() == 1 && sourceFile.isEmpty()) {
        return named;
      }
    }
    List<Candidate> found = new ArrayList<>();
    for (Candidate candidate : byContent()) {
      if (candidate.matches("", name)) {
        Candidate full =
            sourceFile.isEmpty() ? candidate : ArtifactScan.withSourceFile(candidate, inputs);
        if (full.matches(sourceFile, name)) {
          found.add(full);
        }
      }
    }
    if (found.isEmpty() && (!sourceFile.isEmpty() || new NamePattern(name).isLiteral())) {
      setAside.stream()
          .filter(each -> Words.isIdentifier(each.name()) && each.matches(sourceFile, name))
          .forEach(found::add);
    }
    // A damaged file may be the one that was meant, and a pattern must not pass over it in silence.
    if (!unreadable.isEmpty() && (found.isEmpty() || !new NamePattern(name).isLiteral())) {
      throw unreadable.get(0);
    }
    for (Map.Entry<Path, BadInput> script : refusedScripts.entrySet()) {
      if (found.isEmpty()
          && isOnlyPlace
          && Candidate.namedAfter(script.getKey()).name().equals(name)) {
        throw script.getValue();
      }
    }
    if (found.stream().anyMatch(each -> each.qualifiedName().equals(sourceFile + ":" + name))) {
      found.removeIf(each -> !each.sourceFile().equals(sourceFile));
    }
    return found;
  }

  String hintFor(String name) {
    if (byFileName.isEmpty() && scripts.isEmpty() && others.isEmpty()) {
      return "; there is no compiler output there, so compile the contracts first";
    }
    return Diagnostics.suggestion(name, byContent().stream().map(Candidate::name).toList());
  }

  List<Candidate> byContent() {
    if (byContent == null) {
      List<Candidate> all = new ArrayList<>();
      for (Candidate file : byFileName) {
        try {
          addContracts(file.file(), all);
        } catch (BadInput e) {
          unreadable.add(e);
        }
      }
      addScripts(all);
      // Waffle writes each contract to a file of its own and to a combined one as well.
      Set<String> withOwnFile =
          all.stream()
              .filter(each -> each.key().isEmpty())
              .map(Candidate::name)
              .collect(Collectors.toSet());
      byContent = new ArrayList<>();
      for (Candidate each : all) {
        boolean usable =
            Words.isIdentifier(each.name())
                && (each.key().isEmpty() || !withOwnFile.contains(each.name()));
        (usable ? byContent : setAside).add(each);
      }
    }
    return byContent;
  }

  private void addContracts(Path file, List<Candidate> all) throws BadInput {
    if (!all.addAll(ArtifactScan.contractsIn(file, inputs))) {
      others.add(file);
    }
  }

  /** Packages often have one ABI both as JSON and as a script, and in several kinds of script. */
  private void addScripts(List<Candidate> all) {
    Set<String> names = new HashSet<>();
    Set<Path> stems = new HashSet<>();
    for (Candidate each : all) {
      names.add(Words.loose(each.name()));
      stems.add(stemOf(each.file()));
    }
    for (Path script : scripts) {
      if (!stems.contains(stemOf(script))) {
        for (Candidate each : contractsOfScript(script)) {
          (names.add(Words.loose(each.name())) ? all : setAside).add(each);
          stems.add(stemOf(script));
        }
      }
    }
  }

  /** A script need not be meant as an input, so one that cannot be read whole is no error. */
  private List<Candidate> contractsOfScript(Path script) {
    List<Candidate> found = new ArrayList<>();
    try {
      JsonInput.read(script, inputs, Location.of(script), JsonInput::value);
      addContracts(script, found);
    } catch (BadInput e) {
      refusedScripts.put(script, e);
      others.add(script);
    }
    return found;
  }

  private static Path stemOf(Path file) {
    return file.resolveSibling(AbiFolders.stem(String.valueOf(file.getFileName())));
  }

  /**
   * Returns the contracts that a pattern may be meant to match, if their source files were known.
   */
  List<Candidate> withoutSourceFile(String pattern) {
    return byContent().stream()
        .filter(
            each ->
                each.matches("", pattern)
                    && ArtifactScan.withSourceFile(each, inputs).sourceFile().isEmpty())
        .toList();
  }
}
