package dev.operationsgen.evm.internal;

import dev.operationsgen.evm.internal.input.Layout;
import dev.operationsgen.java.internal.YamlText;

/** Lists the contracts of a first config. */
final class StarterConfig {
  private static final int WIDTH = 100;

  private StarterConfig() {}

  static String contracts(Layout layout) {
    return YamlText.contracts(layout.contracts()) + leftOut(layout);
  }

  private static String leftOut(Layout layout) {
    StringBuilder comment = new StringBuilder();
    layout
        .leftOut()
        .forEach(
            (reason, names) -> {
              String line = "# Left out, as " + reason + ":";
              for (String name : names) {
                if (line.length() + name.length() > WIDTH) {
                  comment.append('\n').append(line);
                  line = "#  ";
                }
                line += " " + YamlText.scalar(name);
              }
              comment.append('\n').append(line);
            });
    return comment.isEmpty() ? "" : "\n" + comment;
  }
}
