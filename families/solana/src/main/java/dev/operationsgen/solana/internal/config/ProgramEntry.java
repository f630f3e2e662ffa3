package dev.operationsgen.solana.internal.config;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.Words;
import java.util.List;
import java.util.Optional;

/**
 * One entry of {@code contracts}, for one version.
 *
 * @param name the program's name, or a pattern
 * @param node the whole entry
 */
public record ProgramEntry(
    ConfigNode node,
    String name,
    String version,
    String versionPath,
    Optional<String> packageName,
    boolean omitDeploy,
    List<InstructionRule> rules) {
  private static final List<String> KEYS =
      List.of(
          "contract_name",
          "version",
          "package_name",
          "version_path",
          "idl_file",
          "program_file",
          "omit_deploy",
          "no_deployment",
          "functions");

  /** Returns it once per version, or not at all if it is unclear which files it means. */
  static List<ProgramEntry> read(ConfigNode node) {
    node.required().allowKeys(KEYS);
    if (!node.isMapping()) {
      return List.of();
    }
    Optional<String> name = node.get("contract_name").required().text();
    Optional<String> packageName = node.get("package_name").text();
    Optional<String> versionPath = node.get("version_path").pathText();
    boolean isValid =
        name.isPresent()
            && ConfigKeys.isContractName(node.get("contract_name"), name.get(), "Rust");
    isValid &= ConfigKeys.isSegment(node.get("package_name"), "package_name", packageName);
    isValid &= ConfigKeys.isSegment(node.get("version_path"), "version_path", versionPath);
    for (String key : List.of("idl_file", "program_file")) {
      if (node.get(key).isPresent() && !new NamePattern(name.orElse("")).isLiteral()) {
        node.get(key).error("'" + key + "' is one program's, so contract_name cannot be a pattern");
        isValid = false;
      }
    }
    boolean omitDeploy = ConfigKeys.omitDeploy(node);
    List<InstructionRule> rules = InstructionRule.read(node.get("functions"));
    List<String> versions = ConfigKeys.versions(node.get("version").required());
    return isValid
        ? versions.stream()
            .map(
                version ->
                    new ProgramEntry(
                        node,
                        name.get(),
                        version,
                        versionPath.orElse(ConfigKeys.folderOf(version)),
                        packageName,
                        omitDeploy,
                        rules))
            .toList()
        : List.of();
  }

  public Location location() {
    return node.get("contract_name").location();
  }

  public boolean isPattern() {
    return !new NamePattern(name).isLiteral();
  }

  public String packageNameFor(String program) {
    return packageName.orElse(Words.snake(program));
  }
}
