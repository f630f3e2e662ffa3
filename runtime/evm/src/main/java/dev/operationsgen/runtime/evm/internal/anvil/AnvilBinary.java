package dev.operationsgen.runtime.evm.internal.anvil;

import dev.operationsgen.runtime.internal.tools.LocalNode;
import dev.operationsgen.runtime.internal.tools.Toolbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds anvil, or installs it, and starts it. */
public final class AnvilBinary {
  static final String VERSION = "1.7.1";
  private static final String FILE = Toolbox.WINDOWS ? "anvil.exe" : "anvil";

  private static @Nullable Path found;

  private final Toolbox tools;

  AnvilBinary(Map<String, String> environment, Properties properties) {
    this.tools = new Toolbox(environment, properties);
  }

  /** Starts it on a port that it picks itself. */
  public static LocalNode start(List<String> arguments, UnaryOperator<String> redact) {
    return new LocalNode(
        "anvil",
        Stream.concat(
                Stream.of(found().toString(), "--host", "127.0.0.1", "--port", "0"),
                arguments.stream())
            .toList(),
        redact);
  }

  private static synchronized Path found() {
    if (found == null) {
      found = new AnvilBinary(System.getenv(), System.getProperties()).locate();
    }
    return found;
  }

  /** Looks at the setting, the {@code PATH}, Foundry's folder and the cache, in that order. */
  Path locate() {
    Optional<Path> set = tools.setting("operationsgen.anvil", "OPERATIONS_GEN_ANVIL");
    if (set.isPresent()) {
      return set.filter(AnvilBinary::isProgram)
          .orElseThrow(
              () ->
                  new IllegalStateException(set.get() + " is set as anvil, but is not a program"));
    }
    Path foundry =
        tools.setting("", "FOUNDRY_DIR").orElse(tools.home().resolve(".foundry")).resolve("bin");
    Path cache = tools.cache().resolve("anvil-" + VERSION);
    Stream<Path> path =
        Arrays.stream(tools.environment().getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .filter(each -> !each.isEmpty())
            .map(Path::of);
    return Stream.concat(path, Stream.of(foundry, cache))
        .map(folder -> folder.resolve(FILE))
        .filter(AnvilBinary::isProgram)
        .findFirst()
        .orElseGet(() -> install(cache));
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  private static Path install(Path cache) {
    String name = "@foundry-rs/anvil-" + Toolbox.system() + (Toolbox.isArm() ? "-arm64" : "-amd64");
    try {
      return Toolbox.install(name, VERSION, "bin/" + FILE, cache.resolve(FILE));
    } catch (IOException e) {
      throw new IllegalStateException(
          "anvil was not found, and installing "
              + name
              + " with npm failed: "
              + e.getMessage()
              + "\nInstall Foundry, or set OPERATIONS_GEN_ANVIL to anvil's path.",
          e);
    }
  }
}
