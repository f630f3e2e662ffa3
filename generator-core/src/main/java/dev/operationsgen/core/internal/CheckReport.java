package dev.operationsgen.core.internal;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Describes how the output folder differs from what the config asks for. */
public final class CheckReport {
  private static final int MAX_LINES = 20;
  private static final int MAX_WIDTH = 160;
  private static final int WINDOW = 300;

  private CheckReport() {}

  /** Names each stale, missing and left-over file, the stale ones with a short diff. */
  public static List<String> lines(Outcome outcome) {
    List<String> lines = new ArrayList<>();
    for (Target target : outcome.targets()) {
      if (target.isChanged()) {
        lines.add(
            target.state().words()
                + ": "
                + PathText.display(target.file())
                + " ("
                + target.title()
                + ")");
        diff(target).forEach(line -> lines.add("  " + line));
      }
    }
    outcome.leftOver().forEach(file -> lines.add("left over: " + PathText.display(file)));
    return lines;
  }

  /** Returns the start of a unified diff from the file on disk to what it should hold. */
  public static List<String> diff(Target target) {
    if (target.state() != Target.State.STALE) {
      return List.of();
    }
    List<String> actual;
    try {
      actual = new DiskInputs().read(target.file(), 64 << 20).lines().toList();
    } catch (IOException e) {
      return List.of("cannot read it: " + e.getMessage());
    }
    List<String> expected = target.text().lines().toList();
    int same = 0;
    while (same < Math.min(actual.size(), expected.size())
        && actual.get(same).equals(expected.get(same))) {
      same++;
    }
    // Only the first lines are shown, and a whole diff of two large files is slow.
    actual = actual.subList(0, Math.min(actual.size(), same + WINDOW));
    expected = expected.subList(0, Math.min(expected.size(), same + WINDOW));
    List<String> diff =
        UnifiedDiffUtils.generateUnifiedDiff("", "", actual, DiffUtils.diff(actual, expected), 1);
    List<String> shown = new ArrayList<>();
    for (String line :
        diff.subList(Math.min(2, diff.size()), Math.min(2 + MAX_LINES, diff.size()))) {
      shown.add(
          Printable.of(line.length() > MAX_WIDTH ? line.substring(0, MAX_WIDTH) + "..." : line));
    }
    if (diff.size() > 2 + MAX_LINES) {
      shown.add("...");
    }
    return shown;
  }
}
