package dev.operationsgen.runtime.solana;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A transaction's log, read by which program has written each line. A program cannot forge the
 * lines that say so.
 */
record Logs(List<String> lines) {
  private static final Pattern FRAME =
      Pattern.compile(
          "Program ([1-9A-HJ-NP-Za-km-z]{32,44}) (invoke \\[\\d+]|success|failed: .*)",
          Pattern.DOTALL);

  /** A line, and the program that was running. */
  record Line(String program, String text) {}

  boolean areTruncated() {
    return lines.contains("Log truncated");
  }

  List<Line> byProgram() {
    List<Line> all = new ArrayList<>();
    Deque<String> stack = new ArrayDeque<>();
    for (String line : lines) {
      Matcher frame = FRAME.matcher(line);
      if (!frame.matches()) {
        all.add(new Line(Objects.requireNonNullElse(stack.peek(), ""), line));
      } else if (frame.group(2).startsWith("invoke")) {
        stack.push(frame.group(1));
      } else {
        stack.poll();
      }
    }
    return all;
  }

  /** The callers of a program that fails, fail after it with its error. */
  Optional<PublicKey> firstToFail() {
    return lines.stream()
        .takeWhile(line -> !line.equals("Log truncated"))
        .map(FRAME::matcher)
        .filter(frame -> frame.matches() && frame.group(2).startsWith("failed"))
        .map(frame -> PublicKey.of(frame.group(1)))
        .findFirst();
  }
}
