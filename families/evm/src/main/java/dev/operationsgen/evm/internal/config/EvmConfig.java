package dev.operationsgen.evm.internal.config;

import java.nio.file.Path;
import java.util.List;

/**
 * One config file, as this family reads it.
 *
 * @param javaPackage the prefix of every package; may be empty
 */
public record EvmConfig(
    InputFolders input, String javaPackage, OutputOptions options, List<ContractConfig> contracts) {
  /**
   * Where inputs are looked for, in order.
   *
   * @param valid false if a path had an error, which makes a failed search no news
   */
  public record InputFolders(
      List<Path> abi, List<Path> bytecode, List<Path> artifacts, boolean valid) {}
}
