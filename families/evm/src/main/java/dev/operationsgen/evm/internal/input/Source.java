package dev.operationsgen.evm.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Where one contract's ABI and bytecode are.
 *
 * @param abi an ABI or an artifact; absent if it was not found, which has been reported
 * @param key the {@code src/A.sol:Token} to take from a file that holds several contracts; or empty
 * @param bytecode a file of hex; without one the bytecode is that of the artifact
 * @param lookedFor says where a bytecode file was looked for in vain; or empty
 */
public record Source(
    String name, Optional<Path> abi, String key, Optional<Path> bytecode, String lookedFor) {
  static Source missing(String name) {
    return new Source(name, Optional.empty(), "", Optional.empty(), "");
  }

  public List<Path> files() {
    List<Path> files = new ArrayList<>();
    for (Optional<Path> file : List.of(abi, bytecode)) {
      if (file.isPresent()) {
        files.add(file.get());
      }
    }
    return files;
  }
}
