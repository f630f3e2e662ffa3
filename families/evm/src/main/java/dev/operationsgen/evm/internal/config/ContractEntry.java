package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads one entry of {@code contracts}. */
final class ContractEntry {
  private static final List<String> KEYS =
      List.of(
          "contract_name",
          "version",
          "package_name",
          "version_path",
          "abi_file",
          "artifact",
          "omit_deploy",
          "no_deployment",
          "deploy_contract_types",
          "functions",
          "gobindings_package",
          "zksync_bytecode");

  private ContractEntry() {}

  /** Returns the entry once per version, or not at all if it is unclear which files it means. */
  static List<ContractConfig> read(ConfigNode entry, Diagnostics diagnostics) {
    entry.required().allowKeys(KEYS);
    if (!entry.isMapping()) {
      return List.of();
    }
    boolean valid = GoOnlyKeys.absentFrom(entry);
    ConfigNode nameNode = entry.get("contract_name").required();
    String qualified = nameNode.text().orElse("").replace('\\', '/');
    String name = qualified.substring(qualified.lastIndexOf(':') + 1);
    String sourceFile = qualified.substring(0, Math.max(0, qualified.lastIndexOf(':')));
    valid &= ConfigKeys.isContractName(nameNode, name, "Solidity");
    Optional<String> packageName = entry.get("package_name").text();
    Optional<String> versionPath = entry.get("version_path").pathText();
    valid &= ConfigKeys.isSegment(entry.get("package_name"), "package_name", packageName);
    valid &= ConfigKeys.isSegment(entry.get("version_path"), "version_path", versionPath);
    if (entry.get("abi_file").isPresent() && entry.get("artifact").isPresent()) {
      entry.get("artifact").error("'artifact' and 'abi_file' both say where the ABI is; keep one");
    }
    boolean omitDeploy = ConfigKeys.omitDeploy(entry);
    List<String> deployTypes = deployTypes(entry.get("deploy_contract_types"), omitDeploy);
    List<FunctionConfig> functions = FunctionEntries.read(entry.get("functions"), diagnostics);
    String fingerprint = entry.fingerprint();
    List<ContractConfig> configs = new ArrayList<>();
    for (String version : ConfigKeys.versions(entry.get("version").required())) {
      String folder = versionPath.orElse(ConfigKeys.folderOf(version));
      configs.add(
          new ContractConfig(
              nameNode.location(),
              name,
              sourceFile,
              version,
              folder,
              packageName,
              entry.get("abi_file"),
              entry.get("artifact"),
              omitDeploy,
              deployTypes,
              functions,
              fingerprint));
    }
    return valid ? configs : List.of();
  }

  private static List<String> deployTypes(ConfigNode node, boolean omitDeploy) {
    List<String> types = new ArrayList<>();
    if (node.isPresent() && omitDeploy) {
      node.error("'deploy_contract_types' cannot go with 'omit_deploy: true'; remove one");
    } else if (node.isPresent() && node.oneOrMore().isEmpty()) {
      node.error(
          "'deploy_contract_types' cannot be empty; remove it to deploy under the contract's name");
    }
    for (ConfigNode item : node.oneOrMore()) {
      Optional<String> type = item.required().text();
      if (type.isEmpty()) {
        continue;
      }
      if (!Words.isIdentifier(type.get()) || type.get().length() > ConfigKeys.LONGEST_NAME) {
        item.error(
            "'"
                + type.get()
                + "' in deploy_contract_types must be a name such as ProposerMultiSig");
      } else if (types.contains(type.get())) {
        item.error("'" + type.get() + "' is repeated in deploy_contract_types");
      } else {
        types.add(type.get());
      }
    }
    return types;
  }
}
