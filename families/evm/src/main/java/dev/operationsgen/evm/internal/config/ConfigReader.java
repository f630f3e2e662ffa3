package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.java.internal.ConfigKeys;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads {@code input}, {@code output} and {@code contracts}. It goes on after an error wherever it
 * can, so that one run reports them all. This runs on every start, so it avoids lambdas and
 * streams.
 */
public final class ConfigReader {
  private static final List<String> INPUT_KEYS =
      List.of(
          "abi_base_path",
          "bytecode_base_path",
          "artifacts_path",
          "base_path",
          "gobindings_package",
          "zksync_bindings_package");

  private ConfigReader() {}

  public static EvmConfig read(
      ChainFamily.Sections sections, ChainFamily.Sections root, Diagnostics diagnostics) {
    List<ContractConfig> contracts = new ArrayList<>();
    for (ConfigNode entry : sections.contracts().items()) {
      contracts.addAll(ContractEntry.read(entry, diagnostics));
    }
    ConfigNode output = sections.output();
    output.allowKeys(
        List.of("base_path", "java_package", "shared_types", "enums", "catch_all_last"));
    return new EvmConfig(
        input(sections.input()),
        ConfigKeys.javaPackage(output),
        options(output, root.output()),
        contracts);
  }

  private static OutputOptions options(ConfigNode output, ConfigNode ofRoot) {
    Optional<String> sharedPackage = Optional.empty();
    if (output.get("shared_types").flag().orElse(false)) {
      String prefix = ConfigKeys.javaPackage(ofRoot);
      sharedPackage = Optional.of(prefix.isEmpty() ? "types" : prefix + ".types");
    }
    ConfigNode enums = output.get("enums");
    return new OutputOptions(
        sharedPackage,
        enums.flag().orElse(false) ? Optional.of(enums.location()) : Optional.empty(),
        output.get("catch_all_last").flag().orElse(false));
  }

  private static EvmConfig.InputFolders input(ConfigNode input) {
    input.allowKeys(INPUT_KEYS);
    boolean valid = GoOnlyKeys.absentFrom(input);
    List<Path> abi = new ArrayList<>();
    List<Path> bytecode = new ArrayList<>();
    List<Path> artifacts = new ArrayList<>();
    List<Path> bases = new ArrayList<>();
    valid &= ConfigKeys.addPaths(input.get("abi_base_path"), abi);
    valid &= ConfigKeys.addPaths(input.get("bytecode_base_path"), bytecode);
    valid &= ConfigKeys.addPaths(input.get("artifacts_path"), artifacts);
    valid &= ConfigKeys.addPaths(input.get("base_path"), bases);
    for (Path base : bases) {
      abi.add(base.resolve("abi"));
      bytecode.add(base.resolve("bytecode"));
    }
    return new EvmConfig.InputFolders(abi, bytecode, artifacts, valid);
  }
}
