package dev.operationsgen.runtime.internal.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.internal.Deadline;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running node on a loopback port. It ends with the JVM at the latest. */
public final class LocalNode implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("Listening on (127\\.0\\.0\\.1:\\d+)");
  private static final Duration START_TIMEOUT = Duration.ofSeconds(60);
  private static final Path SHELL = Path.of("/bin/sh");

  /** A JVM that is killed runs no hook, but its end of the pipe closes. */
  private static final String ENDS_WITH_INPUT =
      "exec 3<&0; (read _ <&3; kill $$) >/dev/null 2>&1 & exec \"$0\" \"$@\" </dev/null 3<&-";

  private static final Set<LocalNode> RUNNING = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> RUNNING.forEach(LocalNode::close), "local-node-shutdown"));
  }

  private final String name;
  private final Process process;
  private final CompletableFuture<String> url = new CompletableFuture<>();

  /**
   * Starts it without waiting for it, so that several can start at once.
   *
   * @param redact removes credentials from what it says
   */
  public LocalNode(String name, List<String> words, UnaryOperator<String> redact) {
    this.name = name;
    List<String> command = new ArrayList<>(words);
    if (Files.isExecutable(SHELL)) {
      command.addAll(0, List.of(SHELL.toString(), "-c", ENDS_WITH_INPUT));
    }
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new IllegalStateException("cannot start " + name + ": " + e.getMessage(), e);
    }
    RUNNING.add(this);
    Thread reader = new Thread(() -> readOutput(redact), name + "-output");
    reader.setDaemon(true);
    reader.start();
  }

  /** Reads to the end, since a node stalls when its pipe is full. */
  private void readOutput(UnaryOperator<String> redact) {
    StringBuilder said = new StringBuilder();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (url.isDone()) {
          continue;
        }
        Matcher listening = LISTENING.matcher(line);
        if (listening.find()) {
          url.complete("http://" + listening.group(1));
        }
        said.append('\n').append(line);
      }
    } catch (IOException e) {
      said.append('\n').append(e.getMessage());
    }
    url.completeExceptionally(
        new IllegalStateException(name + " ended at its start:" + redact.apply(said.toString())));
  }

  /** Like {@link #awaitUrl()}, for a node that does not say when it listens. */
  public String awaitUrl(String expected, BooleanSupplier answers) {
    try {
      if (Deadline.after(START_TIMEOUT).await(() -> url.isDone() || answers.getAsBoolean())) {
        url.complete(expected);
      }
    } catch (RuntimeException e) {
      url.completeExceptionally(e);
    }
    url.completeExceptionally(new IllegalStateException(name + " did not start in time"));
    return awaitUrl();
  }

  public String awaitUrl() {
    try {
      return url.get(START_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      close();
      throw new IllegalStateException(
          e.getCause() == null ? name + " did not start in time" : e.getCause().getMessage(), e);
    } catch (InterruptedException e) {
      close();
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while starting " + name, e);
    }
  }

  @Override
  public void close() {
    // An anvil from npm is a script with the node as its child.
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
    RUNNING.remove(this);
  }
}
