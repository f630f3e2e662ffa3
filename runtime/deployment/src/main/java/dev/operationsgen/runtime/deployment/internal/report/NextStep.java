package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import java.util.List;
import java.util.stream.Stream;

/**
 * Something for the user to do.
 *
 * @param commands ready for a shell
 */
public record NextStep(String text, List<String> commands) {
  public static NextStep of(String text, String... commands) {
    return new NextStep(text, List.of(commands));
  }

  public static String command(EnvironmentFile environment, Object... words) {
    return Stream.concat(
            Stream.of(words), Stream.of("-e", EnvironmentFile.nameOf(environment.folder())))
        .map(String::valueOf)
        .map(word -> word.matches("[\\w./:=@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(joining(" ", "operations ", ""));
  }

  public static void addTo(Sheet sheet, List<NextStep> steps) {
    if (!steps.isEmpty()) {
      sheet.heading("Next");
    }
    for (NextStep step : steps) {
      sheet.line(2, step.text());
      step.commands().forEach(command -> sheet.line(4, Sheet.Tone.COMMAND, command));
    }
  }

  public JsonNode toJson() {
    return Reports.strings(Reports.object().put("text", text), "commands", commands);
  }
}
