package dev.operationsgen.evm.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.ChainFamily;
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
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Generates Java operations from EVM contract ABIs. */
public final class EvmFamily implements ChainFamily {
  /** What generated code names without an import. */
  private static final List<String> JAVA_LANG =
      List.of("Boolean", "Integer", "Long", "Override", "String", "Void");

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
    for (PlannedFile file : files) {
      if (JAVA_LANG.contains(file.name())
          && files.stream().filter(other -> folderOf(other).equals(folderOf(file))).count() > 1) {
        diagnostics.error(
            file.location(),
            file.name()
                + " would hide java.lang."
                + file.name()
                + " from the other classes of its package; give it a package_name of its own");
      }
    }
    return files;
  }

  private static String folderOf(PlannedFile file) {
    return file.path().substring(0, file.path().lastIndexOf('/'));
  }

  @Override
  public String schema() {
    return resource("schema.json");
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

  private static Optional<String> starterConfig(
      Optional<Layout> found, Path folder, Inputs inputs) {
    return found.map(
        layout ->
            StarterConfig.fill(
                resource("starter-config.yaml"), layout, inputs.isFile(folder.resolve("pom.xml"))));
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

  private static String resource(String name) {
    try (InputStream in = requireNonNull(EvmFamily.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
