package dev.operationsgen.evm.internal.input;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.EvmConfig;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which files a config entry means. */
public final class Locator {
  private final EvmConfig.InputFolders folders;
  private final Inputs inputs;
  private final Diagnostics diagnostics;
  private final AbiFolders abiFolders;
  private @Nullable ArtifactIndex index;

  public Locator(EvmConfig.InputFolders folders, Inputs inputs, Diagnostics diagnostics) {
    this.folders = folders;
    this.inputs = inputs;
    this.diagnostics = diagnostics;
    this.abiFolders = new AbiFolders(folders, inputs);
  }

  /**
   * Returns one source for a name and any number for a pattern.
   *
   * @param named the name and version of each contract that has an entry of its own, which beats a
   *     pattern
   */
  public List<Source> locate(ContractConfig entry, Set<String> named) {
    try {
      if (entry.artifact().isPresent()) {
        return inNamedArtifact(entry, named);
      }
      if (!folders.valid()) {
        return List.of();
      }
      if (!folders.artifacts().isEmpty() && !entry.abiFile().isPresent()) {
        List<Candidate> found =
            index(entry).find(entry.sourceFile(), entry.name(), folders.abi().isEmpty());
        warnOfLeftOut(entry, found, named);
        if (!found.isEmpty() || entry.isPattern() || folders.abi().isEmpty()) {
          return choose(
              entry,
              found,
              named,
              "input.artifacts_path (" + AbiFolders.show(folders.artifacts()) + ")");
        }
      }
      if (entry.isPattern()) {
        throw new BadInput(
            entry.location(),
            "contract_name can be a pattern only with input.artifacts_path or 'artifact'");
      }
      return List.of(abiFolders.locate(entry));
    } catch (BadInput e) {
      e.reportTo(diagnostics);
      return entry.isPattern() ? List.of() : List.of(Source.missing(entry.name()));
    }
  }

  private void warnOfLeftOut(ContractConfig entry, List<Candidate> found, Set<String> named)
      throws BadInput {
    if (entry.isPattern()) {
      index(entry)
          .shadowed(entry.name())
          .forEach(
              (skipped, winner) -> {
                if (found.stream().anyMatch(each -> each.file().equals(winner.file()))
                    && !named.contains(skipped.name() + " " + entry.version())) {
                  diagnostics.warning(
                      entry.location(),
                      "the "
                          + skipped.name()
                          + " of "
                          + Location.of(skipped.file())
                          + " is left out, as "
                          + Location.of(winner.file())
                          + " has another contract of that name; give each an entry with 'artifact'");
                }
              });
    }
    for (Candidate skipped : index(entry).unusable(entry.sourceFile(), entry.name())) {
      diagnostics.warning(entry.location(), unusable(skipped));
    }
    if (entry.isPattern() || (found.isEmpty() && folders.abi().isEmpty())) {
      index(entry).lookalikes().forEach(diagnostics::add);
    }
    if (entry.isPattern() && !new NamePattern(entry.sourceFile()).matches("")) {
      for (Candidate skipped : index(entry).withoutSourceFile(entry.name())) {
        diagnostics.warning(
            entry.location(),
            AbiFolders.show(List.of(skipped.file()))
                + " is left out, as it does not say which source file it is from");
      }
    }
  }

  private List<Source> inNamedArtifact(ContractConfig entry, Set<String> named) throws BadInput {
    Optional<Path> path = entry.artifact().path();
    if (path.isEmpty()) {
      return List.of();
    }
    String text = entry.artifact().pathText().orElseThrow();
    if (text.matches(".*\\.(sol|vy):[\\w$]+")) {
      String sourceFile = text.substring(0, text.lastIndexOf(':'));
      List<Candidate> found =
          index(entry).find(sourceFile, text.substring(sourceFile.length() + 1), true);
      if (found.size() != 1) {
        throw new BadInput(
            entry.artifact().location(),
            text + " names " + found.size() + " contracts in input.artifacts_path, not one");
      }
      return List.of(source(entry, found.get(0)));
    }
    Path file = path.get();
    for (Path folder : folders.artifacts()) {
      file =
          inputs.isFile(file) ? file : AbiFolders.below(folder, text, entry.artifact().location());
    }
    if (!inputs.isFile(file)) {
      throw new BadInput(
          entry.artifact().location(),
          "artifact not found: "
              + AbiFolders.show(List.of(path.get()))
              + abiFolders.suggestionFor(path.get()));
    }
    List<Candidate> inFile = ArtifactScan.contractsIn(file, inputs);
    if (inFile.isEmpty() || inFile.get(0).key().isEmpty()) {
      Candidate only = inFile.isEmpty() ? Candidate.namedAfter(file) : inFile.get(0);
      if (!entry.isPattern()) {
        return List.of(source(entry, only));
      }
      if (!Words.isIdentifier(only.name())) {
        throw new BadInput(entry.location(), unusable(only));
      }
      inFile = List.of(only);
    }
    for (Candidate each : inFile) {
      if (entry.isPattern()
          && !Words.isIdentifier(each.name())
          && each.matches(entry.sourceFile(), entry.name())) {
        diagnostics.warning(entry.location(), unusable(each));
      }
    }
    if (!entry.isPattern() && inFile.size() == 1 && !Words.isIdentifier(inFile.get(0).name())) {
      return List.of(source(entry, inFile.get(0)));
    }
    List<Candidate> found =
        inFile.stream()
            .filter(
                each ->
                    Words.isIdentifier(each.name())
                        && each.matches(entry.sourceFile(), entry.name()))
            .toList();
    return choose(entry, found, named, AbiFolders.show(List.of(file)));
  }

  private static String unusable(Candidate contract) {
    return AbiFolders.show(List.of(contract.file()))
        + " is left out, as '"
        + contract.name()
        + "' cannot name a class; give it an entry with 'artifact' and a 'contract_name' of your own";
  }

  private List<Source> choose(
      ContractConfig entry, List<Candidate> found, Set<String> named, String place)
      throws BadInput {
    if (found.isEmpty()) {
      String wanted = (entry.sourceFile().isEmpty() ? "" : entry.sourceFile() + ":") + entry.name();
      String hint =
          index == null || entry.artifact().isPresent() ? "" : index.hintFor(entry.name());
      throw new BadInput(
          entry.location(), "no contract matches '" + wanted + "' in " + place + hint);
    }
    SortedMap<String, List<Candidate>> byName = new TreeMap<>();
    for (Candidate candidate : found) {
      if (!entry.isPattern() || !named.contains(candidate.name() + " " + entry.version())) {
        byName.putIfAbsent(candidate.name(), new ArrayList<>());
        requireNonNull(byName.get(candidate.name())).add(candidate);
      }
    }
    List<Source> sources = new ArrayList<>();
    for (List<Candidate> sameName : byName.values()) {
      if (sameName.size() == 1) {
        sources.add(source(entry, sameName.get(0)));
      } else {
        diagnostics.error(entry.location(), ambiguity(entry, sameName));
      }
    }
    return sources;
  }

  private String ambiguity(ContractConfig entry, List<Candidate> sameName) {
    List<String> qualified =
        sameName.stream()
            .map(each -> ArtifactScan.withSourceFile(each, inputs).qualifiedName())
            .toList();
    Path configFolder = requireNonNull(entry.location().file().getParent());
    Stream<String> choices =
        Set.copyOf(qualified).size() == qualified.size()
                && qualified.stream().allMatch(name -> name.contains(":"))
            ? qualified.stream().map(name -> "'contract_name: " + name + "'")
            : sameName.stream()
                .map(
                    each ->
                        "'artifact: "
                            + configFolder.relativize(each.file()).toString().replace('\\', '/')
                            + "'");
    return sameName.size()
        + " contracts are named "
        + sameName.get(0).name()
        + "; choose one"
        + (entry.isPattern() ? " in an entry of its own" : "")
        + " with "
        + choices.sorted().collect(joining(" or "));
  }

  private Source source(ContractConfig entry, Candidate candidate) {
    String name = entry.isPattern() ? candidate.name() : entry.name();

    List<Path> bins = entry.omitDeploy() ? List.of() : candidate.bytecodeFiles(folders.bytecode());
    for (Path bin : bins) {
      if (inputs.isFile(bin)) {
        return new Source(
            name, Optional.of(candidate.file()), candidate.key(), Optional.of(bin), "");
      }
    }
    String lookedFor = bins.isEmpty() ? "" : "bytecode file not found: " + AbiFolders.show(bins);
    return new Source(
        name, Optional.of(candidate.file()), candidate.key(), Optional.empty(), lookedFor);
  }

  private ArtifactIndex index(ContractConfig entry) throws BadInput {
    if (index == null) {
      try {
        index = new ArtifactIndex(folders.artifacts(), inputs);
      } catch (IOException e) {
        throw new BadInput(
            entry.location(), "cannot search input.artifacts_path: " + e.getMessage());
      }
    }
    return index;
  }
}
