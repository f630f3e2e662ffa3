package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A file of {@code NAME=value} lines. Nothing in it is expanded or run, and no error quotes it. */
final class EnvFile {
  private static final Pattern LINE =
      Pattern.compile(
          "(?:export\\s+)?([A-Za-z_]\\w*)\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)'|([^\"'\\s].*?)??)(?:\\s+#.*)?");

  private EnvFile() {}

  static Map<String, String> read(Path file) {
    List<String> lines;
    try {
      lines = TextFiles.read(file).lines().map(String::strip).toList();
    } catch (IOException e) {
      throw Fault.at(Position.of(file), "cannot read it: " + DurableFiles.cause(e));
    }
    Map<String, String> variables = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      Matcher line = LINE.matcher(lines.get(i));
      if (line.matches()) {
        variables.put(
            line.group(1),
            IntStream.of(2, 3, 4)
                .mapToObj(line::group)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(""));
      } else if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        throw Fault.at(
            new Position(file.toString(), i + 1, 1),
            "must be NAME=value, with the value on this line and any quotes closed");
      }
    }
    return variables;
  }
}
