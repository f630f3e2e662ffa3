package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A finished process. */
public record Run(int exit, String out, String err) {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private static boolean hasArchive;

  public static Run of(Path folder, String... command) throws IOException, InterruptedException {
    return of(new ProcessBuilder(command).directory(folder.toFile()));
  }

  public static Run of(ProcessBuilder builder) throws IOException, InterruptedException {
    Path out = Files.createTempFile("out", ".txt");
    Path err = Files.createTempFile("err", ".txt");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      assertWithMessage("%s ends", builder.command())
          .that(process.waitFor(10, TimeUnit.MINUTES))
          .isTrue();
      return new Run(
          process.exitValue(),
          new String(Files.readAllBytes(out), UTF_8),
          new String(Files.readAllBytes(err), UTF_8));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  public static Run cli(Path folder, String... args) throws IOException, InterruptedException {
    return of(jar(folder, List.of(), args));
  }

  public static ProcessBuilder jar(Path folder, List<String> options, String... args)
      throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(List.of("-XX:SharedArchiveFile=" + archive(), "-Xlog:disable"));
    arguments.addAll(List.of("-jar", Project.JAR.toString()));
    return java(arguments, args).directory(folder.toFile());
  }

  /** The launcher's class-data archive halves the time of a run. */
  private static synchronized Path archive() throws IOException, InterruptedException {
    if (!hasArchive) {
      of(Project.ROOT, Project.LAUNCHER.toString(), "-version").succeeded();
      hasArchive = true;
    }
    return Project.JAR.resolveSibling("operations-gen.jsa");
  }

  /** Runs a class of these tests in a JVM of its own. */
  public static ProcessBuilder main(Class<?> type, List<String> options, String... args) {
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), type.getName()));
    return java(arguments, args);
  }

  private static ProcessBuilder java(List<String> arguments, String... args) {
    List<String> command =
        new ArrayList<>(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(arguments);
    command.addAll(List.of(args));
    return new ProcessBuilder(command);
  }

  public Run succeeded() {
    return exited(0);
  }

  public Run exited(int code) {
    assertWithMessage("the exit code of:\n%s%s", out, err).that(exit).isEqualTo(code);
    assertThat(err).doesNotContain("\tat ");
    return this;
  }
}
