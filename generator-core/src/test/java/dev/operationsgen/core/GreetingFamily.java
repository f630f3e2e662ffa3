package dev.operationsgen.core;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A family with a schema of its own, which the core serves unchanged: {@code contracts: [{to,
 * file}]}.
 */
public final class GreetingFamily implements ChainFamily {
  static final List<String> GENERATED = new CopyOnWriteArrayList<>();

  private record Greeting(String name, Location location, String salute, Path file)
      implements PlannedFile {
    @Override
    public String version() {
      return "1";
    }

    @Override
    public String path() {
      return name + "/greeting.txt";
    }

    @Override
    public String settings() {
      return salute;
    }

    @Override
    public List<Path> inputs() {
      return List.of(file);
    }

    @Override
    public Optional<Content> generate(Inputs inputs, Diagnostics diagnostics) {
      GENERATED.add(name);
      try {
        return Optional.of(new Content(salute + " " + inputs.read(file, 1 << 20), List.of()));
      } catch (IOException e) {
        diagnostics.error(location, e.getMessage());
        return Optional.empty();
      }
    }
  }

  @Override
  public String name() {
    return "greeting";
  }

  @Override
  public List<PlannedFile> plan(Sections config, Inputs inputs, Diagnostics diagnostics) {
    String salute = config.input().get("salute").text().orElse("Hello");
    List<PlannedFile> files = new ArrayList<>();
    for (ConfigNode entry : config.contracts().items()) {
      entry.allowKeys(List.of("to", "file"));
      entry
          .get("file")
          .required()
          .path()
          .ifPresent(
              file ->
                  files.add(
                      new Greeting(
                          entry.get("to").text().orElse(""), entry.location(), salute, file)));
    }
    return files;
  }
}
