package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** This repository, and small helpers for the files that tests make. */
public final class Project {
  public static final Path ROOT =
      Path.of(System.getProperty("project.root", "..")).toAbsolutePath().normalize();
  public static final Path RESOURCES = ROOT.resolve("integration-tests/src/test/resources");
  public static final Path JAR = ROOT.resolve("cli/target/operations-gen.jar");
  public static final Path LAUNCHER = ROOT.resolve("bin/operations-gen");
  public static final String CONFIG = "operations_gen_config.yaml";
  public static final ObjectMapper JSON = new ObjectMapper();

  /** Set by the profile "full": run every case, not a fixed sample. */
  public static final boolean FULL = Boolean.getBoolean("full");

  private Project() {}

  public static <T> List<T> sample(List<T> all, int every) {
    return FULL
        ? all
        : IntStream.range(0, all.size()).filter(i -> i % every == 0).mapToObj(all::get).toList();
  }

  public static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  public static void edit(Path file, String old, String replacement) throws IOException {
    String text = Files.readString(file);
    assertThat(text).contains(old);
    Files.writeString(file, text.replace(old, replacement));
  }

  public static List<Path> files(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Returns the text of each file that ends so, by its path below the folder. */
  public static Map<String, String> texts(Path folder, String suffix) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (Path file : files(folder)) {
      if (file.toString().endsWith(suffix)) {
        texts.put(
            folder.relativize(file).toString().replace('\\', '/'),
            new String(Files.readAllBytes(file), UTF_8));
      }
    }
    return texts;
  }

  public static Path copy(Path from, Path to) throws IOException {
    for (Path file : files(from)) {
      Path relative = from.relativize(file);
      if (!relative.toString().matches("(.*/)?target/.*")) {
        Files.createDirectories(to.resolve(relative).getParent());
        Files.copy(file, to.resolve(relative));
      }
    }
    return to;
  }

  /**
   * Copies the token and the vault, with their output going to {@code gen}, and returns the config.
   */
  public static Path vaultProject(Path folder) throws IOException {
    Path config = copy(ROOT.resolve("testdata/evm/vault"), folder).resolve(CONFIG);
    edit(config, "output:\n", "output:\n  base_path: gen\n");
    return config;
  }
}
