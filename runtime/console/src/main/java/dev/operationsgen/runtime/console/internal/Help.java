package dev.operationsgen.runtime.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the command says of itself: help, its version, schemas and completion. */
final class Help {
  private Help() {}

  /** Returns whether the line asks for help or the version, having printed that. */
  static boolean answers(TypedLine typed, Terminal terminal) {
    List<String> words = typed.words();
    if (typed.has(Flag.VERSION)) {
      terminal.raw("operations " + version());
    } else if (words.indexOf("help") == 0) {
      terminal.print(about(new TypedLine(words.subList(1, words.size()), Map.of())));
    } else if (typed.has(Flag.HELP) || words.isEmpty()) {
      terminal.print(about(typed));
    } else {
      return false;
    }
    return true;
  }

  private static Sheet about(TypedLine typed) {
    return typed.named().map(Help::about).orElseGet(Help::overview);
  }

  private static Sheet overview() {
    Sheet help = new Sheet().line(0, "Usage: operations COMMAND [-e ENV] [OPTION...]");
    help.line(0, "Plans and applies the pipeline.yaml of this folder.").heading("Commands");
    Stream.of(Command.values())
        .forEach(
            each ->
                help.line(2, (each.name + " " + each.operands).strip())
                    .line(6, Sheet.Tone.DIM, each.description));
    examples(
        help,
        List.of("init", "plan -e local", "apply -e local", "status -e local", "apply --help"));
    return help.gap()
        .line(0, "It exits with 0, with 1 if it has failed, and with 2 for bad usage.");
  }

  private static Sheet about(Command command) {
    Sheet help =
        new Sheet()
            .line(
                0,
                ("Usage: operations " + command.name + " " + command.operands).strip()
                    + " [OPTION...]");
    help.line(0, command.description).heading("Options");
    Stream.concat(command.flags.stream(), Stream.of(Flag.HELP)).forEach(flag -> flag.addTo(help));
    examples(help, command.examples);
    return help;
  }

  private static void examples(Sheet help, List<String> examples) {
    help.heading("Examples");
    examples.forEach(example -> help.line(2, Sheet.Tone.COMMAND, "operations " + example));
  }

  static String version() {
    return resource("version.txt").strip();
  }

  static Verdict schema(Context context) {
    context.terminal.raw(resource(choice(context, "pipeline", "environment") + ".schema.json"));
    return Verdict.of(true, Reports.object());
  }

  static Verdict completion(Context context) {
    choice(context, "bash", "zsh");
    Map<String, List<String>> next = new LinkedHashMap<>();
    for (Command command : Command.values()) {
      List<String> words = command.words();
      for (int i = 0; i < words.size(); i++) {
        next.computeIfAbsent(String.join(" ", words.subList(0, i)), unused -> new ArrayList<>())
            .add(words.get(i));
      }
      next.put(
          command.name,
          Stream.concat(command.flags.stream(), Stream.of(Flag.HELP))
              .map(flag -> flag.word)
              .toList());
    }
    // The longest first, so that a verb wins over its group.
    String cases =
        next.entrySet().stream()
            .sorted(Comparator.comparingInt(each -> -each.getKey().length()))
            .map(
                each ->
                    "    \""
                        + (each.getKey() + " ").stripLeading()
                        + "\"*) words=\""
                        + each.getValue().stream().distinct().collect(joining(" "))
                        + "\" ;;")
            .collect(joining("\n"));
    String valued =
        Stream.of(Flag.values())
            .filter(flag -> flag.takesValue() && flag != Flag.ENV)
            .map(flag -> flag.word)
            .collect(joining(" | "));
    context.terminal.raw(
        resource("completion.sh").replace("{{cases}}", cases).replace("{{valued}}", valued));
    return Verdict.of(true, Reports.object());
  }

  private static String choice(Context context, String usual, String other) {
    String chosen = context.typed.operands().stream().findFirst().orElse(usual);
    if (!List.of(usual, other).contains(chosen)) {
      throw new UsageException(context.typed.command().name + " is for " + usual + " or " + other);
    }
    return chosen;
  }

  static String resource(String name) {
    try (InputStream in = Help.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
