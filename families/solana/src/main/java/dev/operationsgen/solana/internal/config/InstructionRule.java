package dev.operationsgen.solana.internal.config;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One entry of {@code functions}. */
public record InstructionRule(
    Location location, String name, boolean isPrivate, Optional<String> alias)
    implements Selection.Rule {
  private static final List<String> ACCESS = List.of("public", "private");

  static List<InstructionRule> read(ConfigNode list) {
    List<InstructionRule> rules = new ArrayList<>();
    for (ConfigNode entry : list.items()) {
      if (ConfigKeys.isFunction(entry)) {
        entry.allowKeys(List.of("name", "access", "alias"));
        ConfigNode name = entry.get("name").required();
        String access = entry.get("access").text().orElse("public");
        if (!ACCESS.contains(access)) {
          entry
              .get("access")
              .error(
                  "on Solana, 'access' is public or private, not '"
                      + access
                      + "'; an instruction whose signer is not at hand is prepared without any rule");
        }
        Optional<String> alias = ConfigKeys.alias(entry.get("alias"));
        name.text()
            .ifPresent(
                text ->
                    rules.add(
                        new InstructionRule(
                            name.location(), text.strip(), !access.equals("public"), alias)));
      }
    }
    return rules;
  }

  @Override
  public String accessWord() {
    return ACCESS.get(isPrivate ? 1 : 0);
  }

  @Override
  public Object settings() {
    return List.of(isPrivate, alias);
  }
}
