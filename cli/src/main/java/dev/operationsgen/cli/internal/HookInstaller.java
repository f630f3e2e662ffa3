package dev.operationsgen.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.internal.PathText;
import dev.operationsgen.core.internal.Printable;
import dev.operationsgen.core.internal.Templates;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The {@code install-hook} command. It adds a marked block per config to the top of the pre-commit
 * hook. A hook that is not a shell script is moved aside, and run after the blocks.
 */
final class HookInstaller {
  private static final Pattern SHELL =
      Pattern.compile("#!\\s*\\S*/(env\\s+)?(ba|da|k|z)?sh(\\s[^\\n]*)?\\n");

  private HookInstaller() {}

  static int run(Options options, Terminal terminal) {
    Path config = options.config().toAbsolutePath().normalize();
    if (!Files.isRegularFile(config)) {
      throw new Failure(PathText.display(config) + ": no such config file; name one with -config");
    }
    Git git = Git.around(requireNonNull(config.getParent()));
    String relative =
        git.relative(config)
            .orElseThrow(() -> new Failure(config + " is outside the work tree " + git.top()));
    Path hook =
        git.top()
            .resolve(git.line("rev-parse", "--git-path", "hooks"))
            .resolve("pre-commit")
            .normalize();
    try {
      install(hook, block("./" + relative, options.variables()));
    } catch (IOException e) {
      throw new Failure("write " + hook, e);
    }
    terminal.line(
        "Installed the hook for " + Printable.of(relative) + " in " + PathText.display(hook));
    return Main.OK;
  }

  private static void install(Path hook, String block) throws IOException {
    Files.createDirectories(requireNonNull(hook.getParent()));
    // Latin-1 maps bytes to characters one to one, so the existing hook keeps its bytes.
    Charset bytes = StandardCharsets.ISO_8859_1;
    boolean editable =
        Files.isRegularFile(hook, LinkOption.NOFOLLOW_LINKS) && Files.isExecutable(hook);
    String script = editable ? Files.readString(hook, bytes) : "";
    boolean isShell = SHELL.matcher(script).lookingAt();
    Path hooks = hook.getParent().toRealPath();
    Path aside =
        hooks.resolveSibling(hooks.getFileName() + ".before-operations-gen").resolve("pre-commit");
    boolean moves = !isShell && Files.exists(hook, LinkOption.NOFOLLOW_LINKS);
    if (moves && Files.exists(aside, LinkOption.NOFOLLOW_LINKS)) {
      throw new Failure(
          "cannot move " + hook + " aside, as " + aside + " exists; remove one of them");
    }
    Path staged = Files.createTempFile(hook.getParent(), "pre-commit", ".tmp");
    try {
      Files.writeString(
          staged,
          withBlock(
              isShell ? script : Templates.read("pre-commit.sh"),
              new String(block.getBytes(UTF_8), bytes)),
          bytes);
      if (!staged.toFile().setReadable(true, false)
          || !staged.toFile().setExecutable(true, false)) {
        throw new IOException("it cannot be made executable");
      }
      if (moves) {
        moveAside(hook, aside, staged);
      }
      Files.move(staged, hook, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(staged);
    }
  }

  /** A hook may go by its own name, or use files beside or above it, so it keeps all three. */
  private static void moveAside(Path hook, Path aside, Path staged) throws IOException {
    Path folder = Files.createDirectories(requireNonNull(aside.getParent()));
    Path hooks = requireNonNull(hook.getParent());
    try (DirectoryStream<Path> neighbours = Files.newDirectoryStream(hooks)) {
      for (Path neighbour : neighbours) {
        Path link = folder.resolve(neighbour.getFileName());
        if (!neighbour.equals(hook)
            && !neighbour.equals(staged)
            && !neighbour.toString().endsWith(".sample")
            && !Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
          Files.createSymbolicLink(
              link, folder.relativize(hooks.toRealPath().resolve(neighbour.getFileName())));
        }
      }
    }
    Files.move(hook, aside);
  }

  private static String withBlock(String script, String block) {
    List<String> lines = block.lines().toList();
    String last = lines.get(lines.size() - 1) + "\n";
    int start = script.indexOf(lines.get(0) + "\n");
    int end = script.indexOf(last, Math.max(0, start));
    if (start >= 0 && end >= 0) {
      return script.substring(0, start) + block + script.substring(end + last.length());
    }
    int afterShebang = script.indexOf('\n') + 1;
    return script.substring(0, afterShebang) + block + script.substring(afterShebang);
  }

  private static String block(String config, Map<String, String> variables) {
    StringBuilder arguments = new StringBuilder("-config " + quote(config));
    variables.forEach(
        (name, value) -> arguments.append(" --var ").append(quote(name + "=" + value)));
    return Templates.fill(
        "pre-commit-block.sh",
        Map.of("config", quote(config), "arguments", arguments.toString(), "command", command()));
  }

  /** The hook starts the generator the way that this run was started. */
  private static String command() {
    String launcher = System.getProperty("operationsgen.launcher");
    if (launcher != null) {
      return quote(Path.of(launcher).normalize().toString());
    }
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath().normalize().toString())
            .collect(joining(File.pathSeparator));
    return "\"${JAVA_HOME:+$JAVA_HOME/bin/}java\" -XX:TieredStopAtLevel=1 -cp "
        + quote(classPath)
        + " "
        + Main.class.getName();
  }

  private static String quote(String text) {
    if (text.contains("\n") || text.contains("\r")) {
      throw new Failure("a hook cannot hold a path or value with a line break");
    }
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
