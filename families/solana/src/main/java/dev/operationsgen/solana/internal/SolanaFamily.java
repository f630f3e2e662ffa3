package dev.operationsgen.solana.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.java.internal.JavaFamily;
import dev.operationsgen.java.internal.YamlText;
import dev.operationsgen.solana.internal.config.SolanaConfig;
import dev.operationsgen.solana.internal.input.ProgramLocator;
import dev.operationsgen.solana.internal.input.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Generates Java operations from Anchor IDLs. */
public final class SolanaFamily extends JavaFamily {
  @Override
  public String name() {
    return "solana";
  }

  @Override
  public List<PlannedFile> plan(Sections sections, Inputs inputs, Diagnostics diagnostics) {
    SolanaConfig config = SolanaConfig.read(sections);
    ProgramLocator locator = new ProgramLocator(config, inputs, diagnostics);
    List<PlannedFile> files =
        config.entries().stream()
            .<PlannedFile>flatMap(
                entry ->
                    locator.locate(entry).stream()
                        .map(source -> new ProgramFile(config, entry, source)))
            .toList();
    reportHiding(files, diagnostics, "Float", "Double", "SuppressWarnings");
    return files;
  }

  @Override
  public Optional<String> starterConfig(Path folder, Inputs inputs) throws IOException {
    return starterConfig(folder, folder, inputs);
  }

  @Override
  public Optional<String> starterConfig(Path folder, Path contracts, Inputs inputs)
      throws IOException {
    return Workspace.find(folder, contracts, inputs)
        .map(
            found ->
                starter(
                    YamlText.lines(found.input(), "  "),
                    YamlText.contracts(found.contracts()),
                    folder,
                    inputs));
  }
}
