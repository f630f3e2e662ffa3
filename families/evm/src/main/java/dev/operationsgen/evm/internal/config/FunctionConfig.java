package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.Selection;
import java.util.List;
import java.util.Optional;

/**
 * One entry of {@code functions}.
 *
 * @param name a name, a signature or a pattern
 * @param role the role's name under {@link AccessRule#ROLE}, else empty
 */
public record FunctionConfig(
    Location location, String name, AccessRule access, String role, Optional<String> alias)
    implements Selection.Rule {
  @Override
  public String accessWord() {
    return access.spelling();
  }

  @Override
  public Object settings() {
    return List.of(access, role, alias);
  }
}
