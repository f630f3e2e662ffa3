package dev.operationsgen.evm.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.evm.internal.config.ConfigReader;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.EvmConfig;
import dev.operationsgen.evm.internal.diff.AbiDiff;
import dev.operationsgen.evm.internal.input.ContractReader;
import dev.operationsgen.evm.internal.input.EnumFinder;
import dev.operationsgen.evm.internal.input.Layout;
import dev.operationsgen.evm.internal.input.LayoutFinder;
import dev.operationsgen.evm.internal.input.Locator;
import dev.operationsgen.evm.internal.input.Source;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.JavaFamily;
import dev.operationsgen.java.internal.YamlText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Generates Java operations from EVM contract ABIs. */
public final class EvmFamily extends JavaFamily {
  @Override
  public String name() {
    return "evm";
  }

  @Override
  public List<PlannedFile> plan(Sections sections, Inputs inputs, Diagnostics diagnostics) {
    return plan(sections, sections, inputs, diagnostics);
  }

  @Override
  public List<PlannedFile> plan(
      Sections sections, Sections root, Inputs inputs, Diagnostics diagnostics) {
    EvmConfig config = ConfigReader.read(sections, root, diagnostics);
    EnumFinder.Cache trees = new EnumFinder.Cache();
    Locator locator = new Locator(config.input(), inputs, diagnostics);
    Set<String> named = new HashSet<>();
    for (ContractConfig contract : config.contracts()) {
      if (!contract.isPattern()) {
        named.add(contract.name() + " " + contract.version());
      }
    }
    List<PlannedFile> files = new ArrayList<>();
    for (ContractConfig entry : config.contracts()) {
      for (Source source : locator.locate(entry, named)) {
        files.add(new ContractFile(entry, source, config, trees));
      }
    }
    reportHiding(files, diagnostics);
    return files;
  }

  @Override
  public Optional<String> starterConfig(Path folder, Inputs inputs) throws IOException {
    return starterConfig(new LayoutFinder(folder, folder, inputs).find(), folder, inputs);
  }

  @Override
  public Optional<String> starterConfig(Path folder, Path contracts, Inputs inputs)
      throws IOException {
    return starterConfig(
        new LayoutFinder(folder, contracts, inputs).findInOrBelow(), folder, inputs);
  }

  private Optional<String> starterConfig(Optional<Layout> found, Path folder, Inputs inputs) {
    return found.map(
        layout ->
            starter(
                YamlText.lines(layout.input(), "  "),
                StarterConfig.contracts(layout),
                folder,
                inputs));
  }

  @Override
  public List<Change> compare(Origin older, Origin newer, Inputs inputs, Diagnostics diagnostics) {
    ContractReader reader = new ContractReader(inputs, new EnumFinder.Cache(), diagnostics);
    try {
      return AbiDiff.between(reader.abiAt(older), reader.abiAt(newer));
    } catch (BadInput e) {
      e.reportTo(diagnostics);
      return List.of();
    }
  }
}
