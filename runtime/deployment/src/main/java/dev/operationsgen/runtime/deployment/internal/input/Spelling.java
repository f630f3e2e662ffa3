package dev.operationsgen.runtime.deployment.internal.input;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what was probably meant. */
public final class Spelling {
  private static final int MOST_LISTED = 20;
  private static final int LONGEST = 120;

  private Spelling() {}

  /** Returns the end of a message: the nearest name, or else all of them. */
  public static String hint(String word, Collection<String> names, String plural) {
    Optional<String> nearest = nearest(word, names);
    if (nearest.isPresent()) {
      return "; did you mean '" + nearest.get() + "'?";
    }
    return names.isEmpty()
        ? "; there are no " + plural
        : "; the "
            + plural
            + " are "
            + names.stream().limit(MOST_LISTED).collect(joining(", "))
            + (names.size() > MOST_LISTED ? ", ..." : "");
  }

  public static Optional<String> nearest(String word, Collection<String> names) {
    int allowed = Math.max(word.length() > 3 ? 2 : 1, word.length() / 3);
    return names.stream()
        .filter(
            name -> word.length() <= LONGEST && Math.abs(name.length() - word.length()) <= allowed)
        .map(
            name ->
                Map.entry(
                    name, edits(word.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT))))
        .filter(each -> each.getValue() <= allowed && each.getValue() < word.length())
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[to.length()];
  }
}
