package dev.operationsgen.runtime.deployment.internal.pipeline;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Budget;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The variables of each file of a pipeline on each chain, and each chain's multisig. */
public final class Scopes {
  private final EnvironmentFile environment;
  private final Map<String, String> given;
  private final Map<String, Document.Value> rootVars;
  private final Problems problems;
  private final Budget budget = new Budget();
  private final IdentityHashMap<Object, Map<Map<String, String>, Variables>> made =
      new IdentityHashMap<>();
  private final Map<ChainEntry, Map<String, Expr>> multisigs = new HashMap<>();

  public Scopes(
      EnvironmentFile environment,
      Map<String, String> given,
      Map<String, Document.Value> rootVars,
      Problems problems) {
    this.environment = environment;
    this.given = given;
    this.rootVars = rootVars;
    this.problems = problems;
  }

  public Variables of(Map<String, Document.Value> ofFile, List<ChainEntry> chains) {
    return made.computeIfAbsent(ofFile, unused -> new HashMap<>())
        .computeIfAbsent(
            chains.size() == 1 ? chains.get(0).variables() : Map.of(),
            chain -> {
              Map<String, Document.Value> all = new HashMap<>(ofFile);
              all.putAll(environment.vars());
              return new Variables(environment.name(), chain, all, given, budget, problems);
            });
  }

  public Map<String, Expr> multisigOf(ChainEntry chain) {
    return multisigs.computeIfAbsent(chain, this::readMultisig);
  }

  private Map<String, Expr> readMultisig(ChainEntry chain) {
    Map<String, Expr> roles = new HashMap<>();
    chain
        .multisig()
        .forEach((role, value) -> problems.check(() -> roles.put(role, readRole(chain, value))));
    Document.Value mcms = chain.multisig().get(ChainEntry.MCMS);
    if (mcms != null && chain.selector().equals(DerivedSelectors.of(chain.chainId()))) {
      problems.add(
          mcms.error(
              "an MCMS file names a chain by its real selector; take it from smartcontractkit/chain-selectors, and give it as 'selector'"));
    }
    return roles;
  }

  private Expr readRole(ChainEntry chain, Document.Value value) {
    Expr address = of(rootVars, List.of(chain)).expand(value);
    if (address
        .lates()
        .anyMatch(late -> late.parts().contains(new Expr.Part(Variables.MULTISIG, true)))) {
      throw value.error("${multisig} cannot define itself");
    }
    return address;
  }
}
