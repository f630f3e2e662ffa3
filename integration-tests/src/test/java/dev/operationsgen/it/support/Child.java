package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertWithMessage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A class of these tests that runs in a JVM of its own, until it ends or gets SIGKILL. */
public final class Child implements AutoCloseable {
  private static final int KILLED = 128 + 9;

  private final Process process;
  private final Path log;

  public Child(Path folder, Class<?> main, String... args) throws IOException {
    this(folder, main, List.of(), args);
  }

  public Child(Path folder, Class<?> main, List<String> options, String... args)
      throws IOException {
    log = Files.createTempFile(folder, "child", ".log");
    process =
        Run.main(main, options, args)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  public String output() throws IOException {
    return Files.readString(log);
  }

  /** Waits for the end, and returns whether that was a kill. Any other failure fails the test. */
  public boolean awaitKilled() throws IOException, InterruptedException {
    assertWithMessage("it ends:\n%s", output()).that(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    assertWithMessage("its exit code:\n%s", output()).that(process.exitValue()).isAnyOf(0, KILLED);
    return process.exitValue() == KILLED;
  }

  @Override
  public void close() {
    kill();
  }
}
