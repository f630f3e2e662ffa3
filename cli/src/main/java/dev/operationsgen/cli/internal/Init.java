package dev.operationsgen.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.internal.DiskInputs;
import dev.operationsgen.core.internal.Families;
import dev.operationsgen.core.internal.PathText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The {@code init} command. */
final class Init {
  private Init() {}

  static int run(Options options, Terminal terminal) {
    Path config = options.config().toAbsolutePath().normalize();
    String shown = PathText.display(config);
    if (Files.exists(config, LinkOption.NOFOLLOW_LINKS)) {
      throw new Failure(shown + " exists already, and was left as it is");
    }
    Path folder = requireNonNull(config.getParent());
    Optional<Path> given =
        options.operands().stream()
            .findFirst()
            .map(path -> Path.of(path).toAbsolutePath().normalize());
    if (given.filter(Files::notExists).isPresent()) {
      throw new Failure(PathText.display(given.get()) + ": no such file or folder");
    }
    try {
      for (ChainFamily family : new Families().all()) {
        Optional<String> text =
            given.isPresent()
                ? family.starterConfig(folder, given.get(), new DiskInputs())
                : family.starterConfig(folder, new DiskInputs());
        if (text.isPresent()) {
          Files.writeString(config, text.get(), StandardOpenOption.CREATE_NEW);
          terminal.line(
              "Wrote " + shown + ". Set the access rules in it, then run operations-gen.");
          return Main.OK;
        }
      }
    } catch (IOException e) {
      throw new Failure("write " + shown, e);
    }
    throw new Failure(
        "found no compiled contracts in "
            + given.orElse(folder)
            + "; run 'forge build' or 'npx hardhat compile' there first, or say where they are with 'init PATH'");
  }
}
