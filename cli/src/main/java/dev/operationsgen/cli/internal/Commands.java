package dev.operationsgen.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.NamePattern;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Parses a command line with picocli, whose annotations would take longer to read than this does.
 */
final class Commands {
  private static final Map<String, String> SWITCHES =
      Map.of(
          Options.FORCE, "Generate every file again, and replace files that are in the way.",
          Options.DRY_RUN, "Show what would change, and write nothing.",
          Options.QUIET, "Print only errors, warnings and differences.",
          Options.EXIT_CODE, "Exit with 3 if a change breaks callers.",
          Options.JSON, "Print the result and the diagnostics as JSON.");

  private Commands() {}

  static int run(String[] args, Terminal terminal) {
    CommandSpec root = spec(Command.GENERATE).name("operations-gen");
    root.usageMessage()
        .description("Writes typed Java operations from a YAML config and contract ABIs.");
    root.addOption(
        OptionSpec.builder("-version", "--version")
            .versionHelp(true)
            .description("Print the version.")
            .build());
    for (Command command : Command.values()) {
      root.addSubcommand(command.word(), spec(command));
    }
    CommandLine parser =
        new CommandLine(root).setExpandAtFiles(false).setPosixClusteredShortOptionsAllowed(false);
    try {
      return dispatch(
          parser.parseArgs(List.of(args).equals(List.of("help")) ? new String[] {"-help"} : args),
          terminal);
    } catch (ParameterException e) {
      String hint = "";
      if (e instanceof UnmatchedArgumentException unmatched
          && !unmatched.getUnmatched().isEmpty()) {
        CommandSpec spec = e.getCommandLine().getCommandSpec();
        hint =
            Diagnostics.suggestion(
                unmatched.getUnmatched().get(0),
                Stream.concat(
                        spec.optionsMap().keySet().stream(), spec.subcommands().keySet().stream())
                    .toList());
      }
      terminal.failure(
          String.valueOf(e.getMessage())
                  .replaceFirst(
                      "Unmatched arguments? (at|from) index \\d+:", "unknown command or argument")
              + hint);
      terminal.note("Run 'operations-gen -help' for usage.");
      return Main.BAD_USAGE;
    }
  }

  private static int dispatch(ParseResult root, Terminal terminal) {
    ParseResult own = root.hasSubcommand() ? root.subcommand() : root;
    if (root.isVersionHelpRequested()) {
      terminal.line(
          "operations-gen "
              + Objects.requireNonNullElse(
                  Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
      return Main.OK;
    }
    if (root.isUsageHelpRequested() || own.isUsageHelpRequested()) {
      terminal.line(
          own.commandSpec()
              .commandLine()
              .getUsageMessage(CommandLine.Help.Ansi.OFF)
              .stripTrailing());
      return Main.OK;
    }
    Command command =
        Arrays.stream(Command.values())
            .filter(each -> each.word().equals(own.commandSpec().name()))
            .findAny()
            .orElse(Command.GENERATE);
    if (command == Command.COMPLETION
        && !List.of("bash", "zsh").contains(own.matchedPositionalValue(0, "bash"))) {
      throw new ParameterException(
          own.commandSpec().commandLine(), "completion is for bash or zsh");
    }
    return command.run(
        options(command, root.hasSubcommand() ? List.of(root, own) : List.of(root)), terminal);
  }

  /** Flags may stand before or after the command's name. */
  private static Options options(Command command, List<ParseResult> parts) {
    String config = Options.DEFAULT_CONFIG;
    Map<String, String> variables = new LinkedHashMap<>();
    List<NamePattern> only = new ArrayList<>();
    Set<String> flags = new HashSet<>();
    for (ParseResult part : parts) {
      config = part.matchedOptionValue("--config", config);
      variables.putAll(part.matchedOptionValue("--var", Map.<String, String>of()));
      part.matchedOptionValue("--only", List.<String>of())
          .forEach(pattern -> only.add(new NamePattern(pattern)));
      for (OptionSpec option : part.matchedOptions()) {
        String name = option.longestName();
        if (!name.equals("--config") && !command.flags().contains(name)) {
          throw new ParameterException(
              part.commandSpec().commandLine(), command.word() + " does not take " + name);
        }
        if (Boolean.TRUE.equals(option.getValue())) {
          flags.add(name);
        }
      }
    }
    List<String> operands =
        parts.get(parts.size() - 1).matchedPositionals().stream()
            .map(operand -> operand.<String>getValue())
            .toList();
    return new Options(Path.of(config), variables, only, flags, operands);
  }

  private static CommandSpec spec(Command command) {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage().description(command.description).sortOptions(false).width(100);
    spec.addOption(
        OptionSpec.builder("-config", "--config")
            .type(String.class)
            .paramLabel("FILE")
            .description("The config. The default is " + Options.DEFAULT_CONFIG + ".")
            .build());
    command.flags().forEach(flag -> spec.addOption(option(flag).build()));
    if (command == Command.COMPLETION) {
      addOperand(spec, "0..1", "bash|zsh", "Both get the same script.");
    } else if (command == Command.INIT) {
      addOperand(spec, "0..1", "PATH", "A file or folder, such as a package in node_modules.");
    } else if (command == Command.DIFF) {
      addOperand(spec, "1", "OLD", "Vault@1.0.0 of the config, a file, or FILE:Vault.");
      addOperand(spec, "1", "NEW", "Likewise.");
    }
    return spec.addOption(
        OptionSpec.builder("-help", "--help", "-h")
            .usageHelp(true)
            .description("Print this help.")
            .build());
  }

  private static void addOperand(CommandSpec spec, String arity, String label, String description) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .index(Integer.toString(spec.positionalParameters().size()))
            .arity(arity)
            .required(arity.equals("1"))
            .type(String.class)
            .paramLabel(label)
            .description(description)
            .build());
  }

  private static OptionSpec.Builder option(String flag) {
    OptionSpec.Builder option = OptionSpec.builder(flag);
    return switch (flag) {
      case "--var" ->
          option
              .type(Map.class)
              .auxiliaryTypes(String.class, String.class)
              .paramLabel("NAME=value")
              .description("Set a variable for the config's paths.");
      case "--only" ->
          option
              .type(List.class)
              .auxiliaryTypes(String.class)
              .paramLabel("PATTERN")
              .description("Look only at contracts whose name matches.");
      default -> option.type(boolean.class).description(requireNonNull(SWITCHES.get(flag)));
    };
  }
}
