package dev.operationsgen.runtime.internal.tools;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/** The user's settings for tools, and the cache into which pinned ones are installed with npm. */
public record Toolbox(Map<String, String> environment, Properties properties) {
  public static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

  public static Toolbox ofThisProcess() {
    return new Toolbox(System.getenv(), System.getProperties());
  }

  public Optional<Path> setting(String property, String variable) {
    return Optional.ofNullable(properties.getProperty(property, environment.get(variable)))
        .filter(value -> !value.isEmpty())
        .map(Path::of);
  }

  public Path home() {
    return Path.of(properties.getProperty("user.home"));
  }

  public Path cache() {
    return setting("operationsgen.cache", "OPERATIONS_GEN_CACHE")
        .orElse(
            setting("", "XDG_CACHE_HOME")
                .orElse(home().resolve(".cache"))
                .resolve("operations-gen"));
  }

  /** Returns the system as npm names it. */
  public static String system() {
    return WINDOWS ? "win32" : System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux";
  }

  public static boolean isArm() {
    return System.getProperty("os.arch").matches("aarch64|arm64");
  }

  /**
   * Installs one file of a package. It is unpacked beside its place and renamed, so that two
   * installs at once leave one whole file.
   */
  public static Path install(String name, String version, String file, Path target)
      throws IOException {
    Path work =
        Files.createTempDirectory(
            Files.createDirectories(requireNonNull(target.getParent())), "install");
    try {
      Path log = work.resolve("npm.log");
      Process npm =
          new ProcessBuilder(
                  WINDOWS ? "npm.cmd" : "npm",
                  "install",
                  "--prefix",
                  work.toString(),
                  "--no-save",
                  "--no-audit",
                  "--no-fund",
                  "--ignore-scripts",
                  "--force",
                  name + "@" + version)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      if (npm.waitFor() != 0) {
        throw new IOException(Files.readString(log).strip());
      }
      Path found = work.resolve("node_modules").resolve(name).resolve(file);
      if (!found.toFile().setExecutable(true, false)) {
        throw new IOException("the package has no " + found.getFileName());
      }
      return Files.move(found, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while installing " + name, e);
    } finally {
      DurableFiles.deleteTree(work);
    }
  }
}
