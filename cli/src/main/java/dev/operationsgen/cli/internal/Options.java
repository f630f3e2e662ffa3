package dev.operationsgen.cli.internal;

import dev.operationsgen.core.NamePattern;
import dev.operationsgen.core.internal.Request;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the command line asks for, whichever command it names. */
record Options(
    Path config,
    Map<String, String> variables,
    List<NamePattern> only,
    Set<String> flags,
    List<String> operands) {
  static final String DEFAULT_CONFIG = "operations_gen_config.yaml";
  static final String FORCE = "--force";
  static final String DRY_RUN = "--dry-run";
  static final String QUIET = "--quiet";
  static final String JSON = "--json";
  static final String EXIT_CODE = "--exit-code";

  /**
   * Reads the command line that builds use, for which starting picocli would take longer than the
   * work. Anything else, wrong usage included, is left to picocli.
   */
  static Optional<Options> ofPlainGenerate(String[] args) {
    String config = null;
    Set<String> flags = new HashSet<>();
    int next = args.length > 0 && args[0].equals("generate") ? 1 : 0;
    while (next < args.length) {
      String arg = args[next++];
      String flag = arg.startsWith("--") ? arg.substring(1) : arg;
      if (config == null && flag.startsWith("-config=")) {
        config = flag.substring("-config=".length());
      } else if (config == null
          && flag.equals("-config")
          && next < args.length
          && !args[next].startsWith("-")) {
        config = args[next++];
      } else if (!(arg.equals(FORCE) || arg.equals(QUIET)) || !flags.add(arg)) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new Options(
            Path.of(config == null ? DEFAULT_CONFIG : config),
            Map.of(),
            List.of(),
            flags,
            List.of()));
  }

  boolean has(String flag) {
    return flags.contains(flag);
  }

  Request request(Request.Mode mode, Request.Progress progress) {
    return new Request(
        config, variables, mode, has(FORCE), only, Request.OutputChoice.AS_CONFIGURED, progress);
  }
}
