package dev.operationsgen.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.internal.PathText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** Runs git in one work tree, with no shell between. */
record Git(Path top, Map<String, String> environment) {
  static Git around(Path folder) {
    // A hook in a linked work tree has GIT_DIR set, under which any folder passes for the top.
    Path start = System.getenv("GIT_DIR") == null ? folder : Path.of("").toAbsolutePath();
    return new Git(
        Path.of(new Git(start, Map.of()).line("rev-parse", "--show-toplevel")), Map.of());
  }

  String line(String... args) {
    return run(List.of(), 0, args).replaceFirst("\\R$", "");
  }

  /** Runs a command that reads and writes paths separated by NUL. */
  List<String> paths(Collection<String> input, int highestGoodExit, String... args) {
    return Arrays.stream(run(input, highestGoodExit, args).split("\0", -1))
        .filter(path -> !path.isEmpty())
        .toList();
  }

  /** Returns a file's path as git spells it, if it is inside the work tree. */
  Optional<String> relative(Path file) {
    Path real = realPath(file);
    return real.startsWith(top) ? Optional.of(PathText.relative(top, real)) : Optional.empty();
  }

  /** Likewise for a link itself, and not what it leads to. */
  Optional<String> relativeLink(Path file) {
    Path folder = file.getParent();
    return folder == null || !Files.isSymbolicLink(file)
        ? Optional.empty()
        : relative(folder).map(path -> (path.isEmpty() ? "" : path + "/") + file.getFileName());
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.getParent() == null
          ? path
          : realPath(path.getParent()).resolve(requireNonNull(path.getFileName()));
    }
  }

  private String run(Collection<String> input, int highestGoodExit, String... args) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("git"), Stream.of(args)).toList())
            .directory(top.toFile());
    builder.environment().putAll(environment);
    try {
      Process git = builder.start();
      FutureTask<byte[]> output = drain(git.getInputStream());
      FutureTask<byte[]> errors = drain(git.getErrorStream());
      try (OutputStream stdin = git.getOutputStream()) {
        stdin.write(input.stream().map(path -> path + "\0").collect(joining()).getBytes(UTF_8));
      }
      if (git.waitFor() > highestGoodExit) {
        throw new Failure("git " + args[0] + " failed: " + new String(errors.get(), UTF_8).strip());
      }
      return new String(output.get(), UTF_8);
    } catch (IOException e) {
      throw new Failure("run git", e);
    } catch (InterruptedException | ExecutionException e) {
      throw new Failure("git " + args[0] + " did not finish: " + e);
    }
  }

  private static FutureTask<byte[]> drain(InputStream stream) {
    FutureTask<byte[]> task = new FutureTask<>(stream::readAllBytes);
    new Thread(task, "git-output").start();
    return task;
  }
}
