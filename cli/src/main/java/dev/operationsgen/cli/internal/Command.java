package dev.operationsgen.cli.internal;

import java.util.List;
import java.util.Locale;

/** The commands, with the flags that each takes besides {@code -config}. */
enum Command {
  GENERATE(
      "Bring the generated files up to date. This is the default.",
      "--var",
      "--only",
      Options.FORCE,
      Options.DRY_RUN,
      Options.QUIET,
      Options.JSON),
  CHECK(
      "Write nothing; exit 1 if a file is stale, missing or left over.",
      "--var",
      "--only",
      Options.QUIET,
      Options.JSON),
  LIST("Show the contracts, their operations and access rules.", "--var", "--only", Options.JSON),
  WATCH("Generate whenever the config or an input changes.", "--var", "--only", Options.QUIET),
  DIFF(
      "Compare two versions of a contract, and show what breaks its callers.",
      "--var",
      Options.EXIT_CODE,
      Options.JSON),
  INIT("Write a config for the project here, or for the contracts at a path."),
  INSTALL_HOOK("Install a git pre-commit hook that runs 'hook'.", "--var"),
  HOOK("Generate, and stage the generated files for the commit.", "--var"),
  SCHEMA("Print the config's JSON Schema."),
  COMPLETION("Print the completion script for bash and zsh.");

  final String description;
  private final String flags;

  Command(String description, String... flags) {
    this.description = description;
    this.flags = String.join(" ", flags);
  }

  String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  List<String> flags() {
    return flags.isEmpty() ? List.of() : List.of(flags.split(" ", -1));
  }

  int run(Options options, Terminal terminal) {
    return switch (this) {
      case GENERATE -> Generate.run(options, terminal);
      case CHECK -> Inspect.check(options, terminal);
      case LIST -> Inspect.list(options, terminal);
      case WATCH -> Watch.run(options, terminal);
      case DIFF -> Diff.run(options, terminal);
      case INIT -> Init.run(options, terminal);
      case INSTALL_HOOK -> HookInstaller.run(options, terminal);
      case HOOK -> Hook.run(options, terminal);
      case SCHEMA -> EditorSupport.schema(terminal);
      case COMPLETION -> EditorSupport.completion(terminal);
    };
  }
}
