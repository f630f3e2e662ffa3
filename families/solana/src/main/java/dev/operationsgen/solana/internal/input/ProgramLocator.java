package dev.operationsgen.solana.internal.input;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.solana.internal.config.ProgramEntry;
import dev.operationsgen.solana.internal.config.SolanaConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the files that an entry means. A version's own folder comes before the folder that holds
 * it.
 */
public record ProgramLocator(SolanaConfig config, Inputs inputs, Diagnostics diagnostics) {
  /** Reports what is missing. */
  public List<Source> locate(ProgramEntry entry) {
    try {
      if (entry.isPattern()) {
        return matching(entry);
      }
      Path idl =
          find(
              entry,
              "idl_file",
              idlFolders(entry),
              entry.packageNameFor(entry.name()) + ".json",
              "set input.idl_base_path or idl_file");
      return List.of(new Source(entry.name(), idl, binary(entry, idl)));
    } catch (BadInput e) {
      e.reportTo(diagnostics);
    } catch (IOException e) {
      diagnostics.error(entry.location(), "cannot list the IDLs: " + e.getMessage());
    }
    return List.of();
  }

  private List<Path> idlFolders(ProgramEntry entry) {
    Path own = entry.location().file().toAbsolutePath();
    return withVersions(
        config.idlFolders().isEmpty()
            ? List.of(own.resolveSibling("target/idl"))
            : config.idlFolders(),
        entry);
  }

  private static List<Path> withVersions(List<Path> folders, ProgramEntry entry) {
    return Stream.concat(
            folders.stream().map(folder -> folder.resolve(entry.versionPath())), folders.stream())
        .toList();
  }

  /** A file that the entry names may also be relative to the config. */
  private Path find(ProgramEntry entry, String key, List<Path> folders, String usual, String advice)
      throws BadInput {
    ConfigNode node = entry.node().get(key);
    Optional<Path> named = node.path();
    String name = named.isPresent() ? node.pathText().orElse(usual) : usual;
    List<Path> places =
        Stream.concat(
                folders.stream().map(folder -> folder.resolve(name).normalize()), named.stream())
            .distinct()
            .toList();
    return places.stream()
        .filter(inputs::isFile)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInput(
                    node.isPresent() ? node.location() : entry.location(),
                    "found no "
                        + places.stream()
                            .map(place -> Location.of(place).toString())
                            .collect(joining(" or "))
                        + "; "
                        + advice));
  }

  private Optional<Path> binary(ProgramEntry entry, Path idl) throws BadInput {
    if (entry.omitDeploy()
        || (config.programFolders().isEmpty() && !entry.node().get("program_file").isPresent())) {
      return Optional.empty();
    }
    return Optional.of(
        find(
            entry,
            "program_file",
            withVersions(config.programFolders(), entry),
            IdlFiles.stemOf(idl) + ".so",
            "run 'anchor build', or set program_file or 'omit_deploy: true'"));
  }

  private List<Source> matching(ProgramEntry entry) throws IOException, BadInput {
    Map<String, Source> found = new LinkedHashMap<>();
    Set<String> stems = new HashSet<>();
    boolean hasMatched = false;
    for (Path folder : idlFolders(entry)) {
      for (Path file : IdlFiles.in(folder, inputs)) {
        String name = IdlFiles.nameOf(file);
        if (new NamePattern(entry.name()).matches(name) && stems.add(IdlFiles.stemOf(file))) {
          hasMatched = true;
          if (!isNamedElsewhere(name, file, entry)) {
            add(entry, name, file, found);
          }
        }
      }
    }
    if (!hasMatched) {
      throw new BadInput(
          entry.location(),
          "the pattern '"
              + entry.name()
              + "' matches no IDL; a file such as fee_quoter.json in input.idl_base_path has the name FeeQuoter");
    }
    return List.copyOf(found.values());
  }

  private boolean isNamedElsewhere(String name, Path file, ProgramEntry pattern) {
    return config.entries().stream()
        .filter(other -> !other.isPattern() && other.version().equals(pattern.version()))
        .anyMatch(
            other ->
                other.name().equals(name)
                    || file.endsWith(
                        other
                            .node()
                            .get("idl_file")
                            .pathText()
                            .orElse(other.packageNameFor(other.name()) + ".json")));
  }

  private void add(ProgramEntry entry, String name, Path file, Map<String, Source> found)
      throws BadInput {
    if (found.containsKey(name)) {
      diagnostics.warning(
          entry.location(),
          Location.of(file)
              + " is left out: another IDL has the name "
              + name
              + "; give it an entry with idl_file");
    } else if (!IdlFiles.isIdl(file, inputs)) {
      diagnostics.warning(
          entry.location(), Location.of(file) + " is left out: it has no list of 'instructions'");
    } else {
      Optional<Path> binary = Optional.empty();
      try {
        binary = binary(entry, file);
      } catch (BadInput e) {
        diagnostics.warning(
            e.location(), name + " is generated without its binary: " + e.getMessage());
      }
      found.put(name, new Source(name, file, binary));
    }
  }
}
