package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.config.AccessRule;
import java.util.Optional;

/**
 * Who sends a write.
 *
 * @param role empty unless the rule needs one
 * @param workflow the outputs of {@code getWorkflowById}, where the rule needs them and the ABI has
 *     them
 */
public record AccessModel(
    AccessRule rule, String role, boolean roleHasGetter, Optional<Parameters> workflow) {
  String spelling() {
    return role.isEmpty() ? rule.spelling() : rule.spelling() + " " + role;
  }
}
