package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.TypeAndVersion;

final class Refs {
  static final ChainSelector ANVIL = ChainSelector.of("7759470850252068959");
  static final ChainSelector SEPOLIA = ChainSelector.of("16015286601757825753");

  private Refs() {}

  static AddressRef ref(ChainSelector chain, String type, String version, int address) {
    return AddressRef.of(chain, "0x%040d".formatted(address), new TypeAndVersion(type, version));
  }

  static AddressRef router(int address) {
    return ref(ANVIL, "Router", "1.2.0", address);
  }
}
