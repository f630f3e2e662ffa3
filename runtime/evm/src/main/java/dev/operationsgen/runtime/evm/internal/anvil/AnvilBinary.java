package dev.operationsgen.runtime.evm.internal.anvil;

import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** Finds anvil, or installs it. */
final class AnvilBinary {
  static final String VERSION = "1.7.1";
  private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");
  private static final String FILE = WINDOWS ? "anvil.exe" : "anvil";

  private final Map<String, String> environment;
  private final Properties properties;

  AnvilBinary(Map<String, String> environment, Properties properties) {
    this.environment = environment;
    this.properties = properties;
  }

  /** Looks at the setting, the {@code PATH}, Foundry's folder and the cache, in that order. */
  Path locate() {
    Optional<Path> set = setting("operationsgen.anvil", "OPERATIONS_GEN_ANVIL");
    if (set.isPresent()) {
      return set.filter(AnvilBinary::isProgram)
          .orElseThrow(
              () ->
                  new IllegalStateException(set.get() + " is set as anvil, but is not a program"));
    }
    Path home = Path.of(properties.getProperty("user.home"));
    Path foundry = setting("", "FOUNDRY_DIR").orElse(home.resolve(".foundry")).resolve("bin");
    Path cache =
        setting("operationsgen.cache", "OPERATIONS_GEN_CACHE")
            .orElse(
                setting("", "XDG_CACHE_HOME")
                    .orElse(home.resolve(".cache"))
                    .resolve("operations-gen"))
            .resolve("anvil-" + VERSION);
    Stream<Path> path =
        Arrays.stream(environment.getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .filter(each -> !each.isEmpty())
            .map(Path::of);
    return Stream.concat(path, Stream.of(foundry, cache))
        .map(folder -> folder.resolve(FILE))
        .filter(AnvilBinary::isProgram)
        .findFirst()
        .orElseGet(() -> install(cache));
  }

  private Optional<Path> setting(String property, String variable) {
    return Optional.ofNullable(properties.getProperty(property, environment.get(variable)))
        .filter(value -> !value.isEmpty())
        .map(Path::of);
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  /** Unpacks beside the cache and renames, so that two installs at once leave one whole program. */
  private static Path install(Path cache) {
    String name = "@foundry-rs/anvil-" + platform();
    try {
      Path work = Files.createTempDirectory(Files.createDirectories(cache), "install");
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
                    name + "@" + VERSION)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (npm.waitFor() != 0) {
          throw new IOException(Files.readString(log).strip());
        }
        Path program = work.resolve("node_modules").resolve(name).resolve("bin").resolve(FILE);
        if (!program.toFile().setExecutable(true, false)) {
          throw new IOException("the package has no " + FILE);
        }
        return Files.move(program, cache.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        DurableFiles.deleteTree(work);
      }
    } catch (IOException e) {
      throw new IllegalStateException(
          "anvil was not found, and installing "
              + name
              + " with npm failed: "
              + e.getMessage()
              + "\nInstall Foundry, or set OPERATIONS_GEN_ANVIL to anvil's path.",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while installing anvil", e);
    }
  }

  private static String platform() {
    String system =
        WINDOWS ? "win32" : System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux";
    return system + (System.getProperty("os.arch").matches("aarch64|arm64") ? "-arm64" : "-amd64");
  }
}
