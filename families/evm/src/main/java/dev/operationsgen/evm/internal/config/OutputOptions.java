package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.Location;
import java.util.Optional;

/**
 * The keys of {@code output} that shape a class.
 *
 * @param sharedPackage the package below which structs and enums go, if they are shared
 * @param enums the place of the key, if it is on
 * @param catchAllLast whether {@code "*"} yields to every other entry of {@code functions}
 */
public record OutputOptions(
    Optional<String> sharedPackage, Optional<Location> enums, boolean catchAllLast) {
  public String fingerprint() {
    return sharedPackage.orElse("") + " " + enums.isPresent() + " " + catchAllLast;
  }
}
