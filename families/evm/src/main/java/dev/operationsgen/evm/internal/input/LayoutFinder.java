package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.BadInput;
import dev.operationsgen.evm.internal.Limits;
import dev.operationsgen.evm.internal.Words;
import dev.operationsgen.evm.internal.abi.AbiParser;
import dev.operationsgen.evm.internal.abi.Entry;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the contracts of a Foundry, Hardhat, Truffle or {@code abi/} project. */
public final class LayoutFinder {
  private static final Pattern NOT_THE_PROJECTS =
      Pattern.compile(
          "(.*/)?(lib|node_modules|dependencies|forge-std|tests?|scripts?)/.*|(@|npm/|hardhat/).*|.*\\.[ts]\\.sol");
  private static final Pattern VERSION_FOLDER = Pattern.compile("v\\d{1,9}(_\\d{1,9}){0,2}");

  private final Path folder;
  private final Inputs inputs;

  public LayoutFinder(Path folder, Inputs inputs) {
    this.folder = folder;
    this.inputs = inputs;
  }

  public Optional<Layout> find() throws IOException {
    for (String output :
        List.of(foundryOut(), "artifacts", "build/contracts", "build/artifacts", "build")) {
      Optional<Layout> layout = artifacts(output, List.of());
      if (layout.isPresent()) {
        return layout;
      }
    }
    Optional<Layout> versioned = versionFolders();
    Path bytecode = folder.resolve("bytecode");
    return versioned.isPresent()
        ? versioned
        : artifacts("abi", inputs.isFolder(bytecode) ? List.of(bytecode) : List.of());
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

  private Optional<Layout> artifacts(String output, List<Path> bytecodeFolders) throws IOException {
    List<Candidate> all = new ArtifactIndex(List.of(folder.resolve(output)), inputs).byContent();
    Map<String, Long> sharing =
        all.stream().collect(Collectors.groupingBy(Candidate::name, Collectors.counting()));
    List<Candidate> withSource =
        all.stream().map(each -> ArtifactScan.withSourceFile(each, inputs)).toList();
    List<Candidate> own =
        withSource.stream()
            .filter(each -> !NOT_THE_PROJECTS.matcher(each.sourceFile()).matches())
            .toList();
    List<Map<String, String>> contracts = new ArrayList<>();
    Set<String> packages = new HashSet<>();
    Set<String> listed = new HashSet<>();
    for (Candidate candidate : own.isEmpty() ? withSource : own) {
      Optional<Boolean> deployable =
          isDeployable(candidate.file(), candidate.key(), candidate.bytecodeFiles(bytecodeFolders));
      // Foundry writes one contract once per compiler version.
      if (deployable.isEmpty()
          || (!listed.add(candidate.qualifiedName()) && !candidate.sourceFile().isEmpty())) {
        continue;
      }
      boolean shared = sharing.getOrDefault(candidate.name(), 0L) > 1;
      Map<String, String> keys = new LinkedHashMap<>();
      keys.put(
          "contract_name",
          shared && !candidate.key().isEmpty() ? candidate.key() : candidate.name());
      keys.put("version", "1.0.0");
      if (shared) {
        keys.put("artifact", folder.relativize(candidate.file()).toString().replace('\\', '/'));
      }
      String packageName = Words.snake(candidate.name());
      for (int n = 2; !packages.add(packageName); n++) {
        packageName = Words.snake(candidate.name()) + "_" + n;
        keys.put("package_name", packageName);
      }
      contracts.add(withOmitDeploy(keys, deployable.get()));
    }
    Map<String, String> input = new TreeMap<>(Map.of("artifacts_path", output));
    bytecodeFolders.forEach(
        bytecode -> input.put("bytecode_base_path", folder.relativize(bytecode).toString()));
    return contracts.isEmpty() ? Optional.empty() : Optional.of(new Layout(input, contracts));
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
        Optional<Boolean> deployable =
            isDeployable(
                abi,
                "",
                List.of(folder.resolve("bytecode").resolve(version).resolve(stem + ".bin")));
        if (abi.toString().endsWith(".json")
            && Words.isIdentifier(name)
            && deployable.isPresent()) {
          Map<String, String> keys = new LinkedHashMap<>();
          keys.put("contract_name", name);
          keys.put("version", version.substring(1).replace('_', '.'));
          if (!Words.snake(name).equals(stem)) {
            keys.put("abi_file", stem + ".json");
          }
          contracts.add(withOmitDeploy(keys, deployable.get()));
        }
      }
    }
    Map<String, String> input =
        new TreeMap<>(Map.of("abi_base_path", "abi", "bytecode_base_path", "bytecode"));
    return contracts.isEmpty() ? Optional.empty() : Optional.of(new Layout(input, contracts));
  }

  /**
   * Returns nothing for a file that is not worth an entry: one that is damaged, or has nothing to
   * call.
   */
  private Optional<Boolean> isDeployable(Path file, String key, List<Path> bins)
      throws IOException {
    try {
      Artifact artifact = ArtifactParser.parse(file, key, inputs, Location.of(file));
      Optional<Path> bin = bins.stream().filter(inputs::isFile).findFirst();
      String hex =
          bin.isPresent()
              ? inputs.read(bin.get(), Limits.BYTECODE_BYTES)
              : artifact.bytecode().textOr("");
      boolean callable =
          AbiParser.parse(artifact.abi()).entries().stream()
              .anyMatch(entry -> entry.isCallable() || entry.kind() == Entry.Kind.CONSTRUCTOR);
      return callable
          ? Optional.of(!Bytecode.parse(hex, Location.of(file), Set.of()).isEmpty())
          : Optional.empty();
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
