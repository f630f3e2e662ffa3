package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.ConfigNode;
import java.util.List;

/** Keys of the Go tool that have no meaning in Java. */
final class GoOnlyKeys {
  private GoOnlyKeys() {}

  /** Reports each such key of a mapping, and returns whether there was none. */
  static boolean absentFrom(ConfigNode mapping) {
    boolean absent = true;
    for (String key : List.of("gobindings_package", "zksync_bindings_package", "zksync_bytecode")) {
      ConfigNode node = mapping.get(key);
      if (node.isPresent()) {
        absent = false;
        node.error(
            "'"
                + key
                + "' is for the Go tool only, as it names Go code; "
                + (key.startsWith("zksync")
                    ? "remove it: zkSync's own VM is not supported, and EVM bytecode comes from"
                        + " input.bytecode_base_path or input.artifacts_path"
                    : "use input.abi_base_path with input.bytecode_base_path, or"
                        + " input.artifacts_path"));
      }
    }
    return absent;
  }
}
