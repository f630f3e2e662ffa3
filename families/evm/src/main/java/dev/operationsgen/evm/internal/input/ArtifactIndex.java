package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.evm.internal.BadInput;
import dev.operationsgen.evm.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The contracts under {@code input.artifacts_path}. Files are opened only where their names do not
 * suffice.
 */
final class ArtifactIndex {
  private static final Set<String> SKIPPED_FOLDERS = Set.of("build-info", "node_modules");

  private final Inputs inputs;
  private final List<Candidate> byFileName = new ArrayList<>();
  private final List<Candidate> setAside = new ArrayList<>();
  private final Set<Path> visited = new HashSet<>();
  private @Nullable List<Candidate> byContent;
  private Optional<BadInput> unreadable = Optional.empty();

  ArtifactIndex(List<Path> roots, Inputs inputs) throws IOException {
    this.inputs = inputs;
    for (Path root : roots) {
      walk(root);
    }
  }

  private void walk(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    if (name.endsWith(".abi")
        || (name.endsWith(".json")
            && !name.endsWith(".dbg.json")
            && !name.endsWith(".metadata.json"))) {
      if (inputs.isFile(path) && !isSideFile(path, name) && visited.add(path)) {
        byFileName.add(Candidate.namedAfter(path));
      }
    } else if (inputs.isFolder(path) && visited.add(path.toRealPath())) {
      for (Path entry : inputs.list(path)) {
        String entryName = String.valueOf(entry.getFileName());
        if (!entryName.startsWith(".") && !SKIPPED_FOLDERS.contains(entryName)) {
          walk(entry);
        }
      }
    }
  }

  /**
   * Foundry's {@code T.abi.json} and solc's {@code T_meta.json} repeat the artifact beside them.
   */
  private boolean isSideFile(Path path, String name) {
    return (name.endsWith(".abi.json")
            && inputs.isFile(path.resolveSibling(name.replace(".abi.json", ".json"))))
        || (name.endsWith("_meta.json")
            && inputs.isFile(path.resolveSibling(name.replace("_meta.json", ".abi"))));
  }

  /** Returns the contracts that a pattern matches, but whose name no class can have. */
  List<Candidate> unusable(String sourceFile, String pattern) {
    return setAside.stream()
        .filter(each -> !Words.isIdentifier(each.name()) && each.matches(sourceFile, pattern))
        .toList();
  }

  List<Candidate> find(String sourceFile, String name) throws BadInput {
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
    if (found.isEmpty() && !sourceFile.isEmpty()) {
      setAside.stream()
          .filter(each -> Words.isIdentifier(each.name()) && each.matches(sourceFile, name))
          .forEach(found::add);
    }
    // A damaged file may be the one that was meant, and a pattern must not pass over it in silence.
    if (unreadable.isPresent() && (found.isEmpty() || !new NamePattern(name).isLiteral())) {
      throw unreadable.get();
    }
    if (found.stream().anyMatch(each -> each.qualifiedName().equals(sourceFile + ":" + name))) {
      found.removeIf(each -> !each.sourceFile().equals(sourceFile));
    }
    return found;
  }

  String hintFor(String name) {
    if (byFileName.isEmpty()) {
      return "; there is no compiler output there, so compile the contracts first";
    }
    return Diagnostics.suggestion(name, byContent().stream().map(Candidate::name).toList());
  }

  List<Candidate> byContent() {
    if (byContent == null) {
      List<Candidate> all = new ArrayList<>();
      for (Candidate file : byFileName) {
        try {
          all.addAll(ArtifactScan.contractsIn(file.file(), inputs));
        } catch (BadInput e) {
          unreadable = unreadable.or(() -> Optional.of(e));
        }
      }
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
}
