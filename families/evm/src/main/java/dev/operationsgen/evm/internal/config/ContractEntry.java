package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.evm.internal.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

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
  private static final Pattern VERSION =
      Pattern.compile("v?\\d{1,18}(\\.\\d{1,18}){0,2}(-[0-9A-Za-z.-]+)?(\\+[0-9A-Za-z.-]+)?");
  private static final int LONGEST_NAME = 120;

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
    if (!Words.isIdentifier(name.replace('*', 'x').replace('?', 'x'))
        || name.length() > LONGEST_NAME) {
      valid = false;
      if (nameNode.text().isPresent()) {
        nameNode.error(
            "contract_name '"
                + name
                + "' is not a Solidity name of at most "
                + LONGEST_NAME
                + " characters, nor a pattern");
      }
    }
    Optional<String> packageName = entry.get("package_name").text();
    Optional<String> versionPath = entry.get("version_path").pathText();
    valid &= isSegment(entry.get("package_name"), "package_name", packageName);
    valid &= isSegment(entry.get("version_path"), "version_path", versionPath);
    if (entry.get("abi_file").isPresent() && entry.get("artifact").isPresent()) {
      entry.get("artifact").error("'artifact' and 'abi_file' both say where the ABI is; keep one");
    }
    boolean omitDeploy = omitDeploy(entry);
    List<String> deployTypes = deployTypes(entry.get("deploy_contract_types"), omitDeploy);
    List<FunctionConfig> functions = FunctionEntries.read(entry.get("functions"), diagnostics);
    String fingerprint = entry.fingerprint();
    List<ContractConfig> configs = new ArrayList<>();
    for (String version : versions(entry.get("version").required())) {
      String folder =
          versionPath.orElse((version.startsWith("v") ? "" : "v") + version.replace('.', '_'));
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

  private static List<String> versions(ConfigNode node) {
    List<String> versions = new ArrayList<>();
    if (node.isPresent() && node.oneOrMore().isEmpty()) {
      node.error("'version' cannot be an empty list");
    }
    for (ConfigNode item : node.oneOrMore()) {
      Optional<String> version = item.required().text();
      if (version.isEmpty()) {
        continue;
      }
      if (version.get().length() > LONGEST_NAME || !VERSION.matcher(version.get()).matches()) {
        item.error(
            "version '"
                + version.get()
                + "' is not a version such as \"1.6.0\"; to name a folder, use version_path");
      } else if (versions.contains(version.get())) {
        item.error("version '" + version.get() + "' is listed twice");
      } else {
        versions.add(version.get());
      }
    }
    return versions;
  }

  private static boolean isSegment(ConfigNode node, String key, Optional<String> value) {
    if (value.isEmpty()) {
      return !node.isPresent();
    }
    String text = value.get();
    boolean single =
        !text.isBlank()
            && !text.equals(".")
            && !text.contains("..")
            && text.length() <= LONGEST_NAME;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      single &= c != '/' && c != '\\' && c != ':' && !Character.isISOControl(c);
    }
    if (!single) {
      node.error(
          key
              + " '"
              + text
              + "' must be a single folder name: not empty or absolute, and without a separator or"
              + " '..'");
    }
    return single;
  }

  private static boolean omitDeploy(ConfigNode entry) {
    Optional<Boolean> current = entry.get("omit_deploy").flag();
    Optional<Boolean> older = entry.get("no_deployment").flag();
    if (current.isPresent() && older.isPresent() && !current.equals(older)) {
      entry
          .get("no_deployment")
          .error(
              "'no_deployment' is the older spelling of 'omit_deploy', and the two disagree; keep"
                  + " one");
    }
    return current.orElse(older.orElse(false));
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
      if (!Words.isIdentifier(type.get()) || type.get().length() > LONGEST_NAME) {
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
