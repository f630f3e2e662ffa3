package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.Limits;
import dev.operationsgen.evm.internal.abi.Abi;
import dev.operationsgen.evm.internal.abi.AbiParser;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.EnumMembers;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the contracts of a project or a package, in the folders where its tools put them. */
public final class LayoutFinder {
  private static final List<String> OUTPUTS =
      List.of(
          "artifacts",
          "build/contracts",
          "build/artifacts",
          "build",
          ".build",
          "contracts/artifacts");
  private static final List<String> LATER_OUTPUTS =
      List.of("abi", "abis", "deployments", "ignition/deployments");
  private static final Pattern NOT_THE_PROJECTS =
      Pattern.compile(
          "(project[:/]+)?(lib|dependencies|scripts?)/.*|(.*/)?(node_modules|forge-std|tests?)/.*"
              + "|(@|npm/|hardhat/|\\.\\./|\\.deps/).*|.*\\.[ts]\\.sol");
  private static final Pattern VERSION_FOLDER = Pattern.compile("v\\d{1,9}(_\\d{1,9}){0,2}");

  private record Found(String abi, boolean isCallable, boolean isDeployable) {}

  private final Path configFolder;
  private final Path folder;
  private final Inputs inputs;

  /** Looks in a file or folder, and gives paths that are relative to the config's folder. */
  public LayoutFinder(Path configFolder, Path folder, Inputs inputs) {
    this.configFolder = configFolder;
    this.folder = folder;
    this.inputs = inputs;
  }

  public Optional<Layout> find() throws IOException {
    for (String output : Stream.concat(Stream.of(foundryOut()), OUTPUTS.stream()).toList()) {
      Optional<Layout> layout = artifacts(folder.resolve(output), List.of());
      if (layout.isPresent()) {
        return layout;
      }
    }
    Optional<Layout> layout = versionFolders();
    List<Path> bytecode = Stream.of(folder.resolve("bytecode")).filter(inputs::isFolder).toList();
    for (String output : LATER_OUTPUTS) {
      layout = layout.isPresent() ? layout : artifacts(folder.resolve(output), bytecode);
    }
    return layout;
  }

  /** Like {@link #find}, for a path that the user has named, and so may itself be the output. */
  public Optional<Layout> findInOrBelow() throws IOException {
    Optional<Layout> layout = find();
    return layout.isPresent() ? layout : artifacts(folder, List.of());
  }

  private String relative(Path path) {
    String text = configFolder.relativize(path.normalize()).toString().replace('\\', '/');
    return text.isEmpty() ? "." : text;
  }

  private String foundryOut() throws IOException {
    Path config = folder.resolve("foundry.toml");
    String toml = inputs.isFile(config) ? inputs.read(config, Limits.BYTECODE_BYTES) : "";
    Matcher out =
        Pattern.compile(
                "(?m)^\\[profile\\.default\\][^\\n"
                    + "]*(?:\\n"
                    + "(?!\\[)[^\\n"
                    + "]*){0,500}?\\n"
                    + "\\s*out\\s*=\\s*['\"]([^'\"]+)['\"]")
            .matcher(toml);
    return out.find() ? out.group(1) : "out";
  }

  private Optional<Layout> artifacts(Path output, List<Path> bytecodeFolders) throws IOException {
    ArtifactIndex index = new ArtifactIndex(List.of(output), inputs);
    List<Candidate> all =
        index.byContent().stream().map(each -> ArtifactScan.withSourceFile(each, inputs)).toList();
    Map<String, Long> sharing =
        all.stream().collect(Collectors.groupingBy(Candidate::name, Collectors.counting()));
    boolean hasOwn = all.stream().anyMatch(LayoutFinder::isOwn);
    List<Map<String, String>> contracts = new ArrayList<>();
    Map<String, Set<String>> leftOut = new TreeMap<>();
    BiConsumer<String, String> leave =
        (reason, name) -> leftOut.computeIfAbsent(reason, unused -> new TreeSet<>()).add(name);
    Set<String> packages = new HashSet<>();
    Set<String> listed = new HashSet<>();
    for (Candidate candidate : all) {
      if (hasOwn && !isOwn(candidate)) {
        leave.accept("tests, scripts or dependencies", candidate.name());
        continue;
      }
      Optional<Found> found =
          read(candidate.file(), candidate.key(), candidate.bytecodeFiles(bytecodeFolders));
      if (found.filter(Found::isCallable).isEmpty()) {
        leave.accept(
            found.isEmpty() ? "files that cannot be read" : "contracts with nothing to call",
            candidate.name());
        continue;
      }
      // Foundry writes a contract once per compiler version, and deployment tools once per chain.
      if (!listed.add(candidate.qualifiedName() + found.get().abi())) {
        continue;
      }
      boolean shared = sharing.getOrDefault(candidate.name(), 0L) > 1;
      Map<String, String> keys = new LinkedHashMap<>();
      keys.put(
          "contract_name",
          shared && !candidate.key().isEmpty() ? candidate.key() : candidate.name());
      keys.put("version", "1.0.0");
      if (shared) {
        keys.put("artifact", relative(candidate.file()));
      }
      String packageName = Words.snake(candidate.name());
      for (int n = 2; !packages.add(packageName); n++) {
        packageName = Words.snake(candidate.name()) + "_" + n;
        keys.put("package_name", packageName);
      }
      contracts.add(withOmitDeploy(keys, found.get().isDeployable()));
    }
    index
        .unusable("", "*")
        .forEach(each -> leave.accept("names that no class can have", each.name()));
    index.unread().forEach(file -> leave.accept("files that cannot be read", relative(file)));
    Map<String, String> input = new TreeMap<>(Map.of("artifacts_path", relative(output)));
    bytecodeFolders.forEach(bytecode -> input.put("bytecode_base_path", relative(bytecode)));
    return contracts.isEmpty()
        ? Optional.empty()
        : Optional.of(new Layout(input, contracts, leftOut));
  }

  private static boolean isOwn(Candidate candidate) {
    return !NOT_THE_PROJECTS.matcher(candidate.sourceFile()).matches();
  }

  private Optional<Layout> versionFolders() throws IOException {
    List<Map<String, String>> contracts = new ArrayList<>();
    for (Path versionFolder : inputs.list(folder.resolve("abi"))) {
      String version = String.valueOf(versionFolder.getFileName());
      for (Path abi :
          VERSION_FOLDER.matcher(version).matches()
              ? inputs.list(versionFolder)
              : List.<Path>of()) {
        String stem = AbiFolders.stem(String.valueOf(abi.getFileName()));
        String name = Words.pascal(stem.replace('-', '_'));
        Optional<Found> deployable =
            read(
                abi,
                "",
                List.of(folder.resolve("bytecode").resolve(version).resolve(stem + ".bin")));
        if (abi.toString().endsWith(".json")
            && Words.isIdentifier(name)
            && deployable.filter(Found::isCallable).isPresent()) {
          Map<String, String> keys = new LinkedHashMap<>();
          keys.put("contract_name", name);
          keys.put("version", version.substring(1).replace('_', '.'));
          if (!Words.snake(name).equals(stem)) {
            keys.put("abi_file", stem + ".json");
          }
          contracts.add(withOmitDeploy(keys, deployable.get().isDeployable()));
        }
      }
    }
    Map<String, String> input =
        new TreeMap<>(
            Map.of(
                "abi_base_path",
                relative(folder.resolve("abi")),
                "bytecode_base_path",
                relative(folder.resolve("bytecode"))));
    return contracts.isEmpty()
        ? Optional.empty()
        : Optional.of(new Layout(input, contracts, Map.of()));
  }

  /** Returns nothing for a file that is damaged. */
  private Optional<Found> read(Path file, String key, List<Path> bins) throws IOException {
    try {
      Artifact artifact = ArtifactParser.parse(file, key, inputs, Location.of(file));
      Optional<Path> bin =
          Stream.concat(bins.stream(), Stream.of(Candidate.binBeside(file)))
              .filter(inputs::isFile)
              .findFirst();
      String hex =
          bin.isPresent()
              ? inputs.read(bin.get(), Limits.BYTECODE_BYTES)
              : artifact.bytecode().textOr("");
      Abi abi = AbiParser.parse(artifact.abi(), EnumMembers.UNKNOWN);
      boolean callable =
          abi.entries().stream()
              .anyMatch(entry -> entry.isCallable() || entry.kind() == Entry.Kind.CONSTRUCTOR);
      boolean hasCode = !Bytecode.parse(hex, Location.of(file), Set.of()).isEmpty();
      return Optional.of(new Found(abi.text(), callable, hasCode && !artifact.isProxy()));
    } catch (BadInput e) {
      return Optional.empty();
    }
  }

  private static Map<String, String> withOmitDeploy(Map<String, String> keys, boolean deployable) {
    if (!deployable) {
      keys.put("omit_deploy", "true");
    }
    return keys;
  }
}
