package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.pipeline.Selection;
import dev.operationsgen.runtime.deployment.internal.run.RunOptions;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * What was typed. Flags may stand anywhere.
 *
 * @param words the command's name, and then its operands
 */
record TypedLine(List<String> words, Map<Flag, List<String>> flags) {
  static TypedLine parse(List<String> args) {
    CommandSpec spec = CommandSpec.create();
    spec.addPositional(
        PositionalParamSpec.builder().type(List.class).auxiliaryTypes(String.class).build());
    Stream.of(Flag.values()).map(Flag::spec).forEach(spec::addOption);
    spec.parser()
        .expandAtFiles(false)
        .posixClusteredShortOptionsAllowed(false)
        .trimQuotes(false)
        .overwrittenOptionsAllowed(true);
    spec.interpolateVariables(false);
    try {
      ParseResult result = new CommandLine(spec).parseArgs(args.toArray(String[]::new));
      Map<Flag, List<String>> flags = new EnumMap<>(Flag.class);
      for (Flag flag : Flag.values()) {
        if (result.hasMatchedOption(flag.word)) {
          flags.put(
              flag,
              flag.takesValue() ? result.matchedOptionValue(flag.word, List.of()) : List.of());
        }
      }
      return new TypedLine(result.matchedPositionalValue(0, List.of()), flags);
    } catch (UnmatchedArgumentException e) {
      throw new UsageException(unknown(e.getUnmatched().get(0).split("=", -1)[0]));
    } catch (ParameterException e) {
      throw new UsageException(String.valueOf(e.getMessage()).replaceAll(" \\(PARAM\\)", ""));
    }
  }

  private static String unknown(String option) {
    if (option.matches("--?(private-?)?(key|password|mnemonic)")) {
      return "a key or a password is never an argument. Name its variable or keystore in environment.yaml, or use --env-file";
    }
    return "unknown option "
        + option
        + Spelling.nearest(option, Stream.of(Flag.values()).map(flag -> flag.word).toList())
            .map(meant -> "; did you mean " + meant + "?")
            .orElse("");
  }

  Optional<Command> named() {
    return Stream.of(Command.values())
        .filter(each -> Collections.indexOfSubList(words, each.words()) == 0)
        .findFirst();
  }

  /** Returns the command, having checked that it takes these flags and operands. */
  Command command() {
    Command command = named().orElseThrow(this::noSuchCommand);
    for (Flag flag : flags.keySet()) {
      // The launcher adds the class path to any command.
      if (!command.flags.contains(flag) && flag != Flag.CLASS_PATH) {
        throw new UsageException(command.name + " does not take " + flag.word);
      }
    }
    if (!command.takes(operands().size())) {
      throw new UsageException(
          command.name
              + " takes "
              + (command.operands.isEmpty() ? "no operand" : command.operands));
    }
    return command;
  }

  private UsageException noSuchCommand() {
    List<List<String>> all = Stream.of(Command.values()).map(Command::words).toList();
    List<String> verbs =
        all.stream()
            .filter(each -> each.get(0).equals(words.get(0)))
            .map(each -> each.get(1))
            .toList();
    return new UsageException(
        verbs.isEmpty()
            ? "unknown command '"
                + words.get(0)
                + "'"
                + Spelling.hint(
                    words.get(0),
                    all.stream().map(each -> each.get(0)).distinct().toList(),
                    "commands")
            : words.get(0) + " needs one of " + String.join(", ", verbs));
  }

  List<String> operands() {
    return words.subList(named().orElseThrow().words().size(), words.size());
  }

  boolean has(Flag flag) {
    return flags.containsKey(flag);
  }

  List<String> all(Flag flag) {
    return flags.getOrDefault(flag, List.of());
  }

  /** Returns the values of a flag that may be repeated, or have commas. */
  List<String> listed(Flag flag) {
    return all(flag).stream().flatMap(value -> Stream.of(value.split(",", -1))).distinct().toList();
  }

  Optional<String> one(Flag flag) {
    if (all(flag).size() > 1) {
      throw new UsageException(flag.word + " is given twice");
    }
    return all(flag).stream().findFirst();
  }

  /** Returns whether the format is the one that a command has besides text. */
  boolean hasFormat(String other) {
    String format = one(Flag.FORMAT).orElse("text");
    if (!List.of("text", other).contains(format)) {
      throw new UsageException("--format is text or " + other);
    }
    return format.equals(other);
  }

  Map<String, String> vars() {
    Map<String, String> vars = new HashMap<>();
    for (String pair : all(Flag.VAR)) {
      String[] halves = pair.split("=", 2);
      if (halves.length < 2) {
        throw new UsageException("--var takes NAME=value");
      }
      vars.put(halves[0], halves[1]);
    }
    return vars;
  }

  RunOptions runOptions() {
    String parallel = one(Flag.PARALLEL).orElse("1");
    if (!parallel.matches("[1-9]\\d{0,2}")) {
      throw new UsageException("--parallel takes a number from 1 to 999");
    }
    return new RunOptions(
        new Selection(operands(), listed(Flag.TAGS), listed(Flag.SKIP_TAGS)),
        Integer.parseInt(parallel),
        listed(Flag.ALLOW_DIVERGENCE));
  }
}
