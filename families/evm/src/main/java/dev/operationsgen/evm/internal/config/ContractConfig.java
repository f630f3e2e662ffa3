package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.java.internal.Words;
import java.util.List;
import java.util.Optional;

/**
 * One entry of {@code contracts}, for one version.
 *
 * @param name the contract's name or a pattern, without any source file
 * @param sourceFile the {@code src/A.sol} of {@code src/A.sol:Token}, perhaps a pattern; or empty
 * @param artifact the {@code artifact} key, which may be absent
 * @param fingerprint covers everything in the entry
 */
public record ContractConfig(
    Location location,
    String name,
    String sourceFile,
    String version,
    String versionPath,
    Optional<String> packageName,
    ConfigNode abiFile,
    ConfigNode artifact,
    boolean omitDeploy,
    List<String> deployTypes,
    List<FunctionConfig> functions,
    String fingerprint) {

  public boolean isPattern() {
    return !new NamePattern(sourceFile + name).isLiteral();
  }

  public String packageNameFor(String contractName) {
    return packageName.orElse(Words.snake(contractName));
  }
}
