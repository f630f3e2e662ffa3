package com.example;

import dev.operationsgen.runtime.deployment.StoredEnvironment;
import java.nio.file.Path;

/** Applies the same changesets to the stored environment in a folder. It is safe to run again. */
public final class Apply {
  private Apply() {}

  public static void main(String[] args) {
    try (StoredEnvironment environment = StoredEnvironment.load(Path.of(args[0]))) {
      environment.apply("0001-launch", new Launch(), Configs.LAUNCH);
      environment.apply("0002-raise-limit", new SetLimit(), Configs.RAISE_LIMIT);
      System.out.println("Wrote " + environment.saveView(new VaultView(Configs.RAISE_LIMIT.who())));
    }
  }
}
