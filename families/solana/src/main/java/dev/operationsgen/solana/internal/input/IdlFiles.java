package dev.operationsgen.solana.internal.input;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.JsonInput;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Tells IDLs from other files. */
final class IdlFiles {
  private IdlFiles() {}

  static String stemOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  /** Returns the name of the program in a file, such as {@code FeeQuoter}. */
  static String nameOf(Path file) {
    String name = JavaNames.clean(Words.pascal(JavaNames.clean(stemOf(file), "")), "Program");
    return name.substring(0, Math.min(name.length(), ConfigKeys.LONGEST_NAME));
  }

  /** Returns the files of a folder that could be IDLs. */
  static List<Path> in(Path folder, Inputs inputs) throws IOException {
    return inputs.list(folder).stream()
        .filter(
            file ->
                file.toString().endsWith(".json")
                    || (JsonInput.isScript(file) && !file.toString().endsWith(".d.ts")))
        .filter(inputs::isFile)
        .toList();
  }

  static boolean isIdl(Path file, Inputs inputs) throws BadInput {
    return JsonInput.read(
        file,
        inputs,
        Location.of(file),
        json -> {
          for (String key = json.firstKey(); key != null; key = json.nextKey()) {
            if (key.equals("instructions")) {
              return json.isArray();
            }
            json.skip();
          }
          return false;
        });
  }
}
