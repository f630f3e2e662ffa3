package dev.operationsgen.core;

import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.Request;
import dev.operationsgen.core.internal.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs the generator from a program. */
public final class OperationsGen {
  private OperationsGen() {}

  /**
   * Brings the files that a config asks for up to date.
   *
   * @throws GenerationException with all errors of the run; no file was changed by bad input
   */
  public static GenerationResult generate(Path config) {
    return generate(config, Map.of());
  }

  /**
   * Like {@link #generate(Path)}, with values for {@code ${NAME}} that go before the environment's.
   */
  public static GenerationResult generate(Path config, Map<String, String> variables) {
    Outcome outcome = Generator.run(Request.of(config, variables, Request.Mode.WRITE));
    if (outcome.failed()) {
      throw new GenerationException(outcome.diagnostics());
    }
    List<Target> targets = outcome.targets();
    return new GenerationResult(
        targets.stream().map(Target::file).toList(),
        targets.stream().filter(Target::isChanged).map(Target::file).toList(),
        outcome.leftOver(),
        outcome.diagnostics());
  }
}
