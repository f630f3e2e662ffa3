package dev.operationsgen.core.internal;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.NamePattern;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds the files that a path with {@code *}, {@code ?} or {@code **} matches. */
final class Globs {
  private Globs() {}

  static SortedSet<Path> find(Path folder, String glob, Inputs inputs) throws IOException {
    SortedSet<Path> found = new TreeSet<>();
    Path start = glob.startsWith("/") ? PathText.resolve(folder, "/") : folder;
    walk(start, List.of(glob.split("/", -1)), inputs, found);
    return found;
  }

  private static void walk(Path at, List<String> parts, Inputs inputs, Set<Path> found)
      throws IOException {
    if (parts.isEmpty()) {
      if (inputs.isFile(at)) {
        found.add(at);
      }
      return;
    }
    NamePattern part = new NamePattern(parts.get(0));
    List<String> rest = parts.subList(1, parts.size());
    if (part.isLiteral()) {
      walk(
          PathText.resolve(at, part.text().endsWith(":") ? part.text() + "/" : part.text()),
          rest,
          inputs,
          found);
      return;
    }
    boolean anyDepth = part.text().equals("**");
    if (anyDepth) {
      walk(at, rest, inputs, found);
    }
    for (Path entry : inputs.list(at)) {
      String name = String.valueOf(entry.getFileName());
      // As in a shell, wildcards pass over hidden files, such as an editor's lock files.
      if (name.startsWith(".") && !part.text().startsWith(".")) {
        continue;
      }
      if (anyDepth ? !Files.isSymbolicLink(entry) : part.matches(name)) {
        walk(entry, anyDepth ? parts : rest, inputs, found);
      }
    }
  }
}
