package dev.operationsgen.runtime.evm.internal.anvil;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A running anvil, on a loopback port that it picked itself. It ends with the JVM at the latest.
 */
public final class AnvilProcess implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("Listening on (127\\.0\\.0\\.1:\\d+)");
  private static final Duration START_TIMEOUT = Duration.ofSeconds(60);
  private static final Path SHELL = Path.of("/bin/sh");

  /** A JVM that is killed runs no hook, but its end of the pipe closes. */
  private static final String ENDS_WITH_INPUT =
      "exec 3<&0; (read _ <&3; kill $$) >/dev/null 2>&1 & exec \"$0\" \"$@\" </dev/null 3<&-";

  private static final Set<AnvilProcess> RUNNING = ConcurrentHashMap.newKeySet();
  private static @Nullable Path binary;

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> RUNNING.forEach(AnvilProcess::close), "anvil-shutdown"));
  }

  private final Process process;
  private final CompletableFuture<String> url = new CompletableFuture<>();

  /**
   * Starts anvil without waiting for it, so that several can start at once.
   *
   * @param redact removes credentials from what anvil says
   */
  public AnvilProcess(List<String> arguments, UnaryOperator<String> redact) {
    List<String> command =
        new ArrayList<>(List.of(binary().toString(), "--host", "127.0.0.1", "--port", "0"));
    command.addAll(arguments);
    if (Files.isExecutable(SHELL)) {
      command.addAll(0, List.of(SHELL.toString(), "-c", ENDS_WITH_INPUT));
    }
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new IllegalStateException("cannot start anvil: " + e.getMessage(), e);
    }
    RUNNING.add(this);
    Thread reader = new Thread(() -> readOutput(redact), "anvil-output");
    reader.setDaemon(true);
    reader.start();
  }

  private static synchronized Path binary() {
    if (binary == null) {
      binary = new AnvilBinary(System.getenv(), System.getProperties()).locate();
    }
    return binary;
  }

  /** Reads to the end, since anvil stalls when its pipe is full. */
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
        new IllegalStateException("anvil ended at its start:" + redact.apply(said.toString())));
  }

  public String awaitUrl() {
    try {
      return url.get(START_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      close();
      throw new IllegalStateException(
          e.getCause() == null ? "anvil did not start in time" : e.getCause().getMessage(), e);
    } catch (InterruptedException e) {
      close();
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while starting anvil", e);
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
