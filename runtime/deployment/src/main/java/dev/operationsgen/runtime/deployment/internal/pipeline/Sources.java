package dev.operationsgen.runtime.deployment.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Budget;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import dev.operationsgen.runtime.internal.files.WriteLock;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a pipeline and its includes, and lists their steps as they are written. */
public final class Sources {
  public static final List<String> KEYS = List.of("version", "vars", "includes", "steps");

  static final int MOST_STEPS = 20_000;

  private static final int MOST_BYTES = 4 << 20;
  private static final int MOST_FILES = 200;
  private static final int DEEPEST = 16;
  private static final int MOST_SEARCHED = 50_000;
  private static final String CLASS_PATH = "classpath:";

  /**
   * A step as a file has it.
   *
   * @param namespace empty, or ending in a dot
   * @param vars those of its file, and over them those of the files that include it
   */
  record Declared(String namespace, Document.Value step, Map<String, Document.Value> vars) {}

  private final ClassLoader loader;
  private final Problems problems;
  private final List<String> open = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final Map<String, String> specs = new HashMap<>();
  private int bytes;

  final List<Declared> steps = new ArrayList<>();
  final Map<String, Document.Value> rootVars = new HashMap<>();

  Sources(Path root, ClassLoader loader, Problems problems) {
    this.loader = loader;
    this.problems = problems;
    problems.check(() -> read(root.toString(), null, "", Map.of()));
  }

  /** Returns whether any file has this word. */
  boolean mention(String name) {
    Pattern word = Pattern.compile("\\b" + Pattern.quote(name) + "\\b");
    return texts.stream().anyMatch(text -> word.matcher(text).find());
  }

  private void read(
      String name,
      Document.@Nullable Value by,
      String namespace,
      Map<String, Document.Value> outer) {
    String identity =
        name.startsWith(CLASS_PATH) ? name : WriteLock.identity(Path.of(name)).toString();
    if (by != null && open.contains(identity)) {
      throw by.error("the includes form a cycle: " + String.join(" -> ", open) + " -> " + identity);
    } else if (by != null && (open.size() > DEEPEST || texts.size() >= MOST_FILES)) {
      throw new Budget.Spent(
          by.error(
              "the includes pass the limit of " + MOST_FILES + " files or " + DEEPEST + " levels"));
    }
    Document.Value root = Document.parseYaml(name, text(name, by)).root();
    EnvironmentFile.requireVersionOne(root);
    problems.keys(root, KEYS);
    Map<String, Document.Value> vars =
        new HashMap<>(Variables.definedIn(root.get("vars"), problems));
    vars.putAll(outer);
    if (by == null) {
      rootVars.putAll(vars);
    }
    open.add(identity);
    problems.check(
        () ->
            root.get("includes")
                .itemsOrNone()
                .forEach(item -> problems.check(() -> include(name, item, namespace, vars))));
    open.remove(identity);
    root.get("steps").itemsOrNone().forEach(step -> steps.add(new Declared(namespace, step, vars)));
    if (steps.size() > MOST_STEPS) {
      throw tooManySteps(root.get("steps"));
    }
  }

  static Budget.Spent tooManySteps(Document.Value at) {
    return new Budget.Spent(
        at.error(
            "the pipeline passes the limit of "
                + MOST_STEPS
                + " steps, counting each chain and each value of 'for'"));
  }

  /** Reads a job's spec, whose path is relative to the file that names it. */
  JobCall.Source spec(Document.Value by, String path) {
    List<String> names =
        by.checked(() -> resolve(by.position().file(), path.replace('\\', '/'), by));
    if (names.size() != 1) {
      throw by.error("must be one file, and matches " + names.size());
    }
    String text = specs.computeIfAbsent(names.get(0), name -> text(name, by));
    if (text.contains(TextFiles.BROKEN)) {
      throw by.error(names.get(0) + " is not text in UTF-8");
    }
    return new JobCall.Source(names.get(0), text);
  }

  private String text(String name, Document.@Nullable Value by) {
    try {
      byte[] content = content(name);
      bytes += content.length;
      if (bytes > MOST_BYTES) {
        throw new Budget.Spent(
            Fault.at(
                new Position(name, 1, 1),
                "with its includes the pipeline passes the limit of "
                    + (MOST_BYTES >> 20)
                    + " MiB"));
      }
      texts.add(TextFiles.decode(content));
      return texts.get(texts.size() - 1);
    } catch (IOException e) {
      String cause = DurableFiles.cause(e);
      throw by == null
          ? Fault.at(
              Position.of(name), "cannot read it: " + cause + "; 'operations init' writes one")
          : by.error("cannot read " + name + ": " + cause);
    }
  }

  private byte[] content(String name) throws IOException {
    try (InputStream in =
        name.startsWith(CLASS_PATH)
            ? loader.getResourceAsStream(name.substring(CLASS_PATH.length()))
            : Files.newInputStream(Path.of(name))) {
      if (in == null) {
        throw new IOException("it is not on the class path");
      }
      return in.readNBytes(MOST_BYTES + 1);
    }
  }

  private void include(
      String from, Document.Value item, String outer, Map<String, Document.Value> vars) {
    Document.Value path = item;
    String namespace = outer;
    if (item.json().isObject()) {
      problems.keys(item, List.of("path", "namespace"));
      path = item.get("path");
      if (item.has("namespace")) {
        namespace += StepReader.name(item.get("namespace")) + ".";
      }
    }
    Document.Value at = path;
    for (String name : at.parsed(text -> resolve(from, text.replace('\\', '/'), at))) {
      String inner = namespace;
      problems.check(() -> read(name, at, inner, vars));
    }
  }

  private static List<String> resolve(String from, String path, Document.Value at) {
    if (path.startsWith(CLASS_PATH)) {
      return List.of(path.replaceFirst(":/+", ":"));
    } else if (from.startsWith(CLASS_PATH)) {
      Path beside = Path.of(from.substring(CLASS_PATH.length())).resolveSibling(path).normalize();
      return List.of(CLASS_PATH + beside.toString().replace('\\', '/'));
    }
    Matcher glob = Pattern.compile("([^*?\\[{]*/)?([^/]*[*?\\[{].*)").matcher(path);
    if (!glob.matches()) {
      return List.of(Path.of(from).resolveSibling(path).normalize().toString());
    }
    Path base = Path.of(from).resolveSibling(Objects.requireNonNullElse(glob.group(1), "."));
    List<String> found = matching(base, requireNonNull(glob.group(2)), at);
    List<String> others =
        found.stream().filter(name -> !Path.of(name).equals(Path.of(from).normalize())).toList();
    if (others.isEmpty()) {
      throw at.error("no file matches this pattern");
    }
    return others;
  }

  private static List<String> matching(Path base, String glob, Document.Value at) {
    PathMatcher pattern =
        base.getFileSystem().getPathMatcher("glob:" + glob.replace("**/", "{**/,}"));
    int depth = glob.contains("**") ? Integer.MAX_VALUE : glob.split("/", -1).length;
    try (Stream<Path> walk = Files.walk(base, depth)) {
      List<Path> all = walk.limit(MOST_SEARCHED + 1).toList();
      if (all.size() > MOST_SEARCHED) {
        throw at.error("the pattern passes the limit of " + MOST_SEARCHED + " files to search");
      }
      return all.stream()
          .filter(file -> pattern.matches(base.relativize(file)) && Files.isRegularFile(file))
          .map(file -> file.normalize().toString())
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw at.error("cannot search " + base.normalize());
    }
  }
}
