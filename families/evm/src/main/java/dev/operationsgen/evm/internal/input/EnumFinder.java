package dev.operationsgen.evm.internal.input;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.abi.EnumMembers;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.JsonLimits;
import dev.operationsgen.java.internal.Script;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the members of one contract's enums in the syntax trees of its build. A wrong member would
 * be a wrong number on chain, so only the files that the contract imports count, and only in the
 * versions that it was compiled from.
 */
public final class EnumFinder implements EnumMembers {
  private static final int MOST_MEMBERS = 256;
  private static final SyntaxTrees NONE = new SyntaxTrees(Map.of(), Map.of(), Map.of());

  /** The files that a run has read already, since many contracts have one build. */
  public static final class Cache {
    private final Map<Path, SyntaxTrees> files = new ConcurrentHashMap<>();
  }

  private final Path file;
  private final Path folder;
  private final String sourceFile;
  private final Inputs inputs;
  private final Cache cache;
  private final Set<String> doubts = new TreeSet<>();
  private @Nullable List<SyntaxTrees.Unit> imported;
  private boolean lacksAny;

  EnumFinder(Path file, String sourceFile, Inputs inputs, Cache cache) {
    this.file = file;
    this.folder = requireNonNull(file.getParent());
    this.sourceFile = sourceFile;
    this.inputs = inputs;
    this.cache = cache;
  }

  @Override
  public List<String> of(String name) {
    if (imported == null) {
      imported = importedUnits();
    }
    List<List<String>> found =
        imported.stream()
            .map(unit -> unit.enums().get(name))
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (found.size() > 1) {
      doubts.add(name);
    } else if (found.size() == 1 && areMembers(found.get(0))) {
      return found.get(0);
    } else {
      lacksAny = true;
    }
    return List.of();
  }

  private static boolean areMembers(List<String> names) {
    return !names.isEmpty()
        && names.size() <= MOST_MEMBERS
        && Set.copyOf(names).size() == names.size()
        && names.stream()
            .allMatch(name -> Words.isIdentifier(name) && name.length() <= JsonLimits.NAME_LENGTH);
  }

  /** The first warning is equal for all contracts, and so is shown once. */
  void warn(Location key, String contract, Diagnostics diagnostics) {
    if (lacksAny) {
      diagnostics.warning(
          key,
          "some enums stay numbers, as their members are only in the compiler's AST. With Foundry set"
              + " 'ast = true' in foundry.toml and run 'forge build --force', with Hardhat keep artifacts/build-info, and"
              + " with solc select the output 'ast'. For bare ABIs, set 'enums: false'.");
    }
    for (String name : doubts) {
      diagnostics.warning(
          key,
          "the enum "
              + name
              + " of "
              + contract
              + " stays a number, as the files that it imports have several of that name");
    }
  }

  private List<SyntaxTrees.Unit> importedUnits() {
    SyntaxTrees own = read(file);
    String start =
        own.units().size() == 1 && !own.units().containsKey(sourceFile)
            ? own.units().keySet().iterator().next()
            : own.pointers().getOrDefault("inputSourceName", sourceFile);
    List<SyntaxTrees.Unit> units = new ArrayList<>();
    Set<String> seen = new HashSet<>(Set.of(start));
    for (Deque<String> left = new ArrayDeque<>(seen); !left.isEmpty(); ) {
      unit(left.pop(), own, start)
          .ifPresent(
              unit -> {
                units.add(unit);
                unit.imports().stream().filter(seen::add).forEach(left::add);
              });
    }
    return units;
  }

  private Optional<SyntaxTrees.Unit> unit(String path, SyntaxTrees own, String start) {
    List<Supplier<List<Path>>> places =
        List.of(
            () -> List.of(file),
            () -> namedBuilds(own, start),
            () -> own.units().isEmpty() ? List.of() : artifactsOf(path, start),
            () -> own.hashes().containsKey(path) ? builds(start) : List.of());
    String wanted = own.hashes().get(path);
    Set<SyntaxTrees.Unit> undated = new LinkedHashSet<>();
    for (Supplier<List<Path>> place : places) {
      for (Path other : place.get()) {
        SyntaxTrees trees = read(other);
        SyntaxTrees.Unit unit = trees.units().get(path);
        if (unit != null
            && (wanted == null || other.equals(file) || wanted.equals(trees.hashes().get(path)))) {
          return Optional.of(unit);
        } else if (unit != null && !trees.hashes().containsKey(path)) {
          undated.add(unit);
        }
      }
    }
    undated.removeIf(unit -> !agreesWithSource(unit, path, requireNonNull(wanted), start));
    return undated.size() == 1 ? undated.stream().findAny() : Optional.empty();
  }

  /**
   * Foundry writes no hash for a file without contracts, and leaves its old artifact behind. Where
   * the source is at hand, it has to be the one that was compiled, and to spell the same members.
   */
  private boolean agreesWithSource(SyntaxTrees.Unit unit, String path, String hash, String start) {
    if (unit.enums().isEmpty()) {
      return true;
    }
    Optional<Path> source =
        below("../../" + start, path).stream().filter(inputs::isFile).findFirst();
    if (source.isEmpty()) {
      return true;
    }
    String text;
    try {
      text = inputs.read(source.get(), JsonLimits.SCRIPT_BYTES);
    } catch (IOException e) {
      return false;
    }
    String code = Script.withoutComments(text).replaceAll("\\s+", "");
    return Stream.of(text, text.replace("\r\n", "\n")).map(Bytecode::keccak).anyMatch(hash::equals)
        && unit.enums().entrySet().stream()
            .allMatch(
                each ->
                    code.contains(
                        "enum"
                            + each.getKey().replaceFirst(".*\\.", "")
                            + "{"
                            + String.join(",", each.getValue())
                            + "}"));
  }

  /** Hardhat 3 names the build in the artifact, and Hardhat 2 in a file beside it. */
  private List<Path> namedBuilds(SyntaxTrees own, String start) {
    String id = own.pointers().get("buildInfoId");
    if (id != null) {
      return below(start, "build-info/" + id + ".output.json");
    }
    Path debug =
        file.resolveSibling(AbiFolders.stem(String.valueOf(file.getFileName())) + ".dbg.json");
    return Stream.ofNullable(read(debug).pointers().get("buildInfo"))
        .flatMap(path -> resolve(folder, path.replace('\\', '/')))
        .toList();
  }

  /** Foundry has a folder for each source file, and Truffle has all artifacts in one. */
  private List<Path> artifactsOf(String path, String start) {
    if (!folder.toString().endsWith(".sol")) {
      return jsonIn(List.of(folder));
    }
    List<Path> folders = new ArrayList<>();
    for (int slash = path.length(); slash >= 0; ) {
      slash = path.lastIndexOf('/', slash - 1);
      folders.addAll(below(start, path.substring(slash + 1)));
    }
    return jsonIn(folders);
  }

  private List<Path> builds(String start) {
    return jsonIn(below(start, "build-info"));
  }

  /** Returns a path below each folder that can be the root of the compiler's output. */
  private List<Path> below(String start, String relative) {
    return Stream.iterate(folder, Objects::nonNull, Path::getParent)
        .limit(start.split("/", -1).length + 1L)
        .flatMap(root -> resolve(root, relative))
        .toList();
  }

  private static Stream<Path> resolve(Path folder, String relative) {
    try {
      return Stream.of(folder.resolve(relative).normalize());
    } catch (InvalidPathException e) {
      return Stream.empty();
    }
  }

  private List<Path> jsonIn(List<Path> folders) {
    List<Path> files = new ArrayList<>();
    for (Path each : folders) {
      try {
        inputs.list(each).stream()
            .filter(entry -> entry.toString().endsWith(".json"))
            .forEach(files::add);
      } catch (IOException e) {
        lacksAny = true;
      }
    }
    return files;
  }

  /** A damaged file has no trees, which ends in the warning. */
  private SyntaxTrees read(Path other) {
    return !inputs.isFile(other)
        ? NONE
        : cache.files.computeIfAbsent(
            other,
            unused -> {
              try {
                return SyntaxTrees.read(other, inputs);
              } catch (BadInput e) {
                return NONE;
              }
            });
  }
}
