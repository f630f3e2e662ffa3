package dev.operationsgen.evm.internal.config;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.JsonLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the {@code functions} of one contract. */
final class FunctionEntries {
  private static final List<String> KEYS = List.of("name", "access", "role", "alias");

  private static final Pattern LIKE_A_VALUE = Pattern.compile("0[xX].*|\\p{XDigit}{64}");

  private FunctionEntries() {}

  static List<FunctionConfig> read(ConfigNode list, Diagnostics diagnostics) {
    List<FunctionConfig> functions = new ArrayList<>();
    for (ConfigNode entry : list.items()) {
      if (!ConfigKeys.isFunction(entry)) {
        continue;
      }
      entry.allowKeys(KEYS);
      ConfigNode name = entry.get("name").required();
      Optional<AccessRule> access = access(entry.get("access"));
      // An absent key has the position of its mapping.
      if (entry.get("access").text().orElse("").isEmpty()
          && !entry.get("access").location().equals(entry.location())) {
        diagnostics.warning(
            entry.get("access").location(),
            "'access' is blank, which means public; say so, or name a rule");
      }
      String role = access.isPresent() ? role(entry, access.get()) : "";
      Optional<String> alias = ConfigKeys.alias(entry.get("alias"));
      if (name.text().isPresent()) {
        functions.add(
            new FunctionConfig(
                name.location(),
                name.text().get().strip(),
                access.orElse(AccessRule.PRIVATE),
                role,
                alias));
      }
    }
    return functions;
  }

  private static Optional<AccessRule> access(ConfigNode node) {
    String text = node.text().orElse("");
    if (text.isEmpty() || AccessRule.SPELLINGS.contains(text)) {
      return Optional.of(text.isEmpty() ? AccessRule.PUBLIC : AccessRule.of(text));
    }
    node.error(
        "unknown access '"
            + text
            + "'; the values are "
            + String.join(", ", AccessRule.SPELLINGS)
            + Diagnostics.suggestion(text, AccessRule.SPELLINGS));
    return Optional.empty();
  }

  private static String role(ConfigNode entry, AccessRule access) {
    ConfigNode node = entry.get("role");
    String role = node.text().orElse("").strip();
    if (access == AccessRule.ROLE && role.isEmpty()) {
      entry
          .get("access")
          .error("'access: role' needs the role's name, such as 'role: MINTER_ROLE'");
    } else if (access != AccessRule.ROLE && node.isPresent()) {
      node.error(
          "'role' has no effect under 'access: "
              + access.spelling()
              + "'; did you mean 'access: role'?");
    } else if (role.length() > JsonLimits.NAME_LENGTH
        || (LIKE_A_VALUE.matcher(role).matches() && !role.matches(AccessRule.ROLE_VALUE))) {
      node.error(
          "'role' takes a name, such as MINTER_ROLE, or the role's value as 0x and 64 hex digits");
    }
    return role;
  }
}
