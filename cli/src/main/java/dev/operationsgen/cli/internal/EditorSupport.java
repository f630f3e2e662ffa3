package dev.operationsgen.cli.internal;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.internal.Families;
import dev.operationsgen.core.internal.Templates;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;

/** The {@code schema} and {@code completion} commands. */
final class EditorSupport {
  private EditorSupport() {}

  static int schema(Terminal terminal) {
    Collection<ChainFamily> families = new Families().all();
    String names =
        families.stream().map(family -> '"' + family.name() + '"').collect(joining(", "));
    String branches = families.stream().map(EditorSupport::branch).collect(joining(",\n"));
    terminal.line(
        Templates.fill(
                "config-schema.json",
                Map.of("families", names, "branches", branches.indent(4).stripTrailing()))
            .stripTrailing());
    return Main.OK;
  }

  /** The default family's schema also applies where {@code chain_family} is absent. */
  private static String branch(ChainFamily family) {
    String required =
        family.name().equals(Families.DEFAULT) ? "" : ", \"required\": [\"chain_family\"]";
    return "{\n  \"if\": {\"properties\": {\"chain_family\": {\"const\": \""
        + family.name()
        + "\"}}"
        + required
        + "},\n  \"then\": "
        + family.schema().indent(2).strip()
        + "\n}";
  }

  static int completion(Terminal terminal) {
    String commands = Arrays.stream(Command.values()).map(Command::word).collect(joining(" "));
    String cases =
        Arrays.stream(Command.values())
            .map(command -> "      " + command.word() + ") words=\"" + flags(command) + "\" ;;")
            .collect(joining("\n"));
    terminal.line(
        Templates.fill(
                "completion.sh",
                Map.of("words", commands + " --version " + flags(Command.GENERATE), "cases", cases))
            .stripTrailing());
    return Main.OK;
  }

  private static String flags(Command command) {
    return ("-config --config --help " + String.join(" ", command.flags())).strip();
  }
}
