package com.example;

import com.example.chain.v1_0_0.operations.token_vault.TokenVault;
import dev.operationsgen.runtime.deployment.Changeset;
import java.nio.file.Path;

/** The changesets' configs, read from the folder {@code config}. */
final class Configs {
  static final Launch.Config LAUNCH =
      Changeset.loadConfig(Path.of("config/launch.yaml"), Launch.Config.class);
  static final TokenVault.SetLimitArgs RAISE_LIMIT =
      Changeset.loadConfig(Path.of("config/raise-limit.yaml"), TokenVault.SetLimitArgs.class);

  private Configs() {}
}
