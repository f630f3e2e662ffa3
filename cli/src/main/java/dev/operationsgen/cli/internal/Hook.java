package dev.operationsgen.cli.internal;

import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Header;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.Printable;
import dev.operationsgen.core.internal.Request;
import dev.operationsgen.core.internal.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code hook} command: generates, and stages the generated files and nothing else. */
final class Hook {
  private static final String STOPPED = "the commit was stopped";

  private final Git git;

  /** Git's letter for each file that differs between the index and the work tree. */
  private final Map<String, Character> unstaged = new TreeMap<>();

  private Hook(Git git) {
    this.git = git;
    for (String entry :
        git.paths(
            List.of(), 0, "status", "--porcelain", "-z", "--no-renames", "--untracked-files=all")) {
      if (entry.charAt(1) != ' ') {
        unstaged.put(entry.substring(3), entry.charAt(1));
      }
    }
  }

  static int run(Options options, Terminal terminal) {
    Stamp stamp = new Stamp();
    Hook hook = new Hook(Git.around(Path.of("").toAbsolutePath()));
    Outcome outcome = Generator.run(options.request(Request.Mode.DRY_RUN, Request.Progress.NONE));
    if (!outcome.failed()) {
      hook.requireStagedInputs(outcome);
      outcome = Generator.run(options.request(Request.Mode.WRITE, Request.Progress.NONE));
    }
    terminal.diagnostics(outcome.diagnostics());
    if (outcome.failed()) {
      throw new Failure(STOPPED + ", as the operations cannot be generated");
    }
    hook.stage(outcome);
    Generate.printChanges(outcome, terminal);
    stamp.save(
        outcome,
        "",
        hook.withLinks(
            Stream.concat(outcome.inputs().paths().stream(), outcome.manifests().stream())));
    return Main.OK;
  }

  private void requireStagedInputs(Outcome outcome) {
    Set<String> inputs =
        withLinks(Stream.concat(outcome.configs().stream(), outcome.inputs().sources().stream()));
    Set<String> searched = relative(outcome.inputs().listedFolders().stream());
    Set<String> absent = relative(outcome.inputs().paths().stream());
    List<String> dirty = new ArrayList<>();
    unstaged.forEach(
        (path, change) -> {
          // A deleted file that a pattern or a fallback would have found changes the output too.
          boolean missed =
              change == 'D'
                  && path.matches(".*\\.(json[c5]?|abi|bin|ya?ml|[cm]?[jt]s)")
                  && (absent.contains(path)
                      || searched.contains(path.substring(0, Math.max(0, path.lastIndexOf('/')))));
          if (inputs.contains(path) || missed) {
            dirty.add("  " + Printable.of(path) + (change == '?' ? " (not added)" : ""));
          }
        });
    if (!dirty.isEmpty()) {
      throw new Failure(
          STOPPED
              + ", as the generated code would not match it. These inputs have unstaged changes:\n"
              + String.join("\n", dirty)
              + "\n"
              + "Stage them with 'git add', or set them aside with 'git stash --keep-index"
              + " --include-untracked'.");
    }
  }

  private void stage(Outcome outcome) {
    Set<String> files =
        relative(
            Stream.of(
                    outcome.targets().stream().map(Target::file).toList(),
                    outcome.leftOver(),
                    outcome.manifests())
                .flatMap(List::stream));
    Set<String> folders = relative(outcome.folders().stream());
    // An earlier run may have removed a file, whose removal then belongs to this commit.
    unstaged.forEach(
        (path, change) -> {
          if (change == 'D'
              && folders.stream()
                  .anyMatch(folder -> folder.isEmpty() || path.startsWith(folder + "/"))
              && git.line("ls-files", "--stage", "--", ":(literal)" + path).startsWith("100")
              && Header.starts(git.line("cat-file", "blob", ":0:" + path))) {
            files.add(path);
          }
        });
    git.paths(files, 1, "check-ignore", "-z", "--stdin").forEach(files::remove);
    git.paths(files, 0, "update-index", "--add", "--remove", "-z", "--stdin");
    // 'git commit FILE' builds the commit in a temporary index, while the next real one waits as a
    // lock file.
    if (String.valueOf(System.getenv("GIT_INDEX_FILE")).contains("next-index-")) {
      Path next =
          git.top().resolve(git.line("rev-parse", "--absolute-git-dir")).resolve("index.lock");
      if (Files.exists(next)) {
        new Git(git.top(), Map.of("GIT_INDEX_FILE", next.toString()))
            .paths(files, 0, "update-index", "--add", "--remove", "-z", "--stdin");
      }
    }
  }

  private Set<String> withLinks(Stream<Path> files) {
    return files
        .flatMap(
            file -> Stream.concat(git.relative(file).stream(), git.relativeLink(file).stream()))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private Set<String> relative(Stream<Path> files) {
    return files
        .flatMap(file -> git.relative(file).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
