package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Position;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An {@code environment.yaml}. No error quotes a value of it, since a key or a URL's credential may
 * stand where it should not.
 */
public record EnvironmentFile(
    Path folder,
    String name,
    Map<String, Document.Value> vars,
    List<ChainEntry> chains,
    Optional<OffchainEntry> offchain,
    Map<String, Position> nodes) {
  public static final String NAME = "environment.yaml";
  public static final List<String> KEYS =
      List.of("version", "name", "selectors_file", "vars", "chains", "offchain", "node_ids");

  /** Reads what can be read, without any variable, key or node. */
  public static EnvironmentFile read(Path folder, Problems problems) {
    EnvironmentFile blank = blank(folder, nameOf(folder));
    List<EnvironmentFile> read = new ArrayList<>(List.of(blank));
    problems.check(
        () -> read.set(0, parse(folder, Document.read(folder.resolve(NAME)).root(), problems)));
    return read.get(0);
  }

  public static EnvironmentFile blank(Path folder, String name) {
    return new EnvironmentFile(folder, name, Map.of(), List.of(), Optional.empty(), Map.of());
  }

  public static String nameOf(Path folder) {
    return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }

  private static EnvironmentFile parse(Path folder, Document.Value root, Problems problems) {
    requireVersionOne(root);
    problems.keys(root, KEYS);
    ChainSelectors table =
        problems
            .optional(root.get("selectors_file"), file -> ChainSelectors.load(path(folder, file)))
            .orElse(ChainSelectors.builtIn());
    String name = problems.optional(root.get("name"), Document.Value::text).orElse(nameOf(folder));
    Map<String, Document.Value> vars = Variables.definedIn(root.get("vars"), problems);
    List<ChainEntry> chains = new ArrayList<>();
    for (Document.Value item : root.get("chains").items()) {
      problems.check(() -> add(ChainReader.read(folder, item, table, problems), chains));
    }
    return new EnvironmentFile(
        folder,
        name,
        vars,
        List.copyOf(chains),
        problems.optional(
            root.get("offchain"), entry -> OffchainEntry.read(folder, entry, problems)),
        NodeIds.read(folder, root, problems));
  }

  public static void requireVersionOne(Document.Value root) {
    if (!root.json().isObject()) {
      throw root.error("must be a map that begins with 'version: 1'");
    } else if (!root.get("version").json().asText().equals("1")) {
      throw root.get("version").error("must be 1; a higher version needs a later release");
    }
  }

  private static void add(ChainEntry chain, List<ChainEntry> chains) {
    for (ChainEntry other : chains) {
      if (other.selector().equals(chain.selector())) {
        throw chain.at().error("chain " + chain.selector() + " is given twice");
      } else if (chain.at().has("name") && other.name().equals(chain.name())) {
        throw chain.at().get("name").error("another chain has this name");
      }
    }
    chains.add(chain);
  }

  static Path path(Path folder, Document.Value value) {
    if (Secrets.looksLikeAKey(value.text())) {
      throw value.error("must be a path, never a key");
    }
    return value.parsed(text -> folder.resolve(text.replace('\\', '/')));
  }

  /** Finds a chain by its name, its id or its selector. */
  public Optional<ChainEntry> chain(String word) {
    return chains.stream()
        .filter(chain -> chain.name().equals(word) || chain.selector().toString().equals(word))
        .findFirst()
        .or(() -> chains.stream().filter(chain -> chain.number().equals(word)).findFirst());
  }

  public Optional<ChainEntry> chain(ChainSelector selector) {
    return chains.stream().filter(chain -> chain.selector().equals(selector)).findFirst();
  }

  public String noSuchChain(String word) {
    return "environment "
        + name
        + " has no chain '"
        + word
        + "'"
        + Spelling.hint(word, chains.stream().map(ChainEntry::name).toList(), "chains");
  }

  /** Returns a chain's name, or for one that it lacks, the selector. */
  public String nameOf(ChainSelector selector) {
    return chain(selector).map(ChainEntry::name).orElse(selector.toString());
  }

  /** Puts the names of chains into a message that has their selectors. */
  public String withNames(String message) {
    String named = message;
    for (ChainEntry chain : chains) {
      named = named.replaceAll("chain " + chain.selector() + "\\b", "chain " + chain.name());
    }
    return named;
  }

  public Set<ChainSelector> selectors() {
    return chains.stream().map(ChainEntry::selector).collect(Collectors.toSet());
  }
}
