package dev.operationsgen.it.console;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.View;
import dev.operationsgen.runtime.evm.EvmChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The changesets and the view that these tests' pipelines name. */
final class Changesets {
  static final String SCRIPTED = Scripted.class.getCanonicalName();
  static final String TYPED = Typed.class.getCanonicalName();

  static volatile Function<Environment, ChangesetOutput> work;
  static volatile Typed.Config lastConfig;

  /** The connection, real or to a fork, on which the vault was last looked up. */
  static volatile EvmChain chain;

  private Changesets() {}

  static Vault vault(Environment environment) {
    EvmChain own = environment.chains(EvmChain.class).get(0);
    chain = own;
    return Vault.at(own, environment.dataStore().get(own, Vault.TYPE_AND_VERSION));
  }

  /** Has {@link Scripted} do something with the datastore's vault. */
  static void script(BiConsumer<Bundle, Vault> body) {
    work =
        environment -> {
          body.accept(environment.bundle(), vault(environment));
          return ChangesetOutput.empty();
        };
  }

  /** Does what the test has set. */
  static final class Scripted implements Changeset<Void> {
    @Override
    public ChangesetOutput apply(Environment environment, Void none) {
      return work.apply(environment);
    }
  }

  /** Sets limits. */
  static final class Typed implements Changeset<Typed.Config> {
    record Config(
        ChainSelector chain,
        List<Vault.SetLimitArgs> limits,
        Optional<String> name,
        Optional<BigInteger> fee) {}

    @Override
    public ChangesetOutput apply(Environment environment, Config config) {
      lastConfig = config;
      config
          .limits()
          .forEach(
              limit ->
                  environment
                      .bundle()
                      .execute(vault(environment).setLimit(limit.who(), limit.limit())));
      return ChangesetOutput.empty();
    }
  }

  static final class Owners implements View {
    @Override
    public Object render(Environment environment) {
      return Map.of("owner", vault(environment).owner().call());
    }
  }
}
