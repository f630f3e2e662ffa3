package dev.operationsgen.evm.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.emit.ClassEmitter;
import dev.operationsgen.evm.internal.input.Contract;
import dev.operationsgen.evm.internal.input.ContractReader;
import dev.operationsgen.evm.internal.input.Source;
import dev.operationsgen.evm.internal.model.ContractModel;
import dev.operationsgen.evm.internal.model.JavaNames;
import dev.operationsgen.evm.internal.model.ModelBuilder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The source file of one contract, taken through every stage when it is due. */
final class ContractFile implements PlannedFile {
  private final ContractConfig config;
  private final Source source;
  private final String javaPackage;
  private final String className;

  ContractFile(ContractConfig config, Source source, String packagePrefix) {
    this.config = config;
    this.source = source;
    this.javaPackage =
        (packagePrefix.isEmpty() ? "" : packagePrefix + ".")
            + JavaNames.packageSegment(config.versionPath())
            + ".operations."
            + JavaNames.packageSegment(config.packageNameFor(source.name()));
    this.className = JavaNames.className(source.name());
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public String version() {
    return config.version();
  }

  @Override
  public Location location() {
    return config.location();
  }

  @Override
  public String path() {
    return javaPackage.replace('.', '/') + "/" + className + ".java";
  }

  @Override
  public String settings() {
    return String.join(
        "\n", path(), config.version(), source.name(), source.key(), config.fingerprint());
  }

  @Override
  public List<Path> inputs() {
    return source.files();
  }

  @Override
  public Optional<Content> generate(Inputs inputs, Diagnostics diagnostics) {
    Optional<Contract> contract = ContractReader.read(source, config, inputs, diagnostics);
    if (contract.isEmpty()) {
      return Optional.empty();
    }
    ContractModel model =
        new ModelBuilder(contract.get(), config, diagnostics).build(javaPackage, className);
    return diagnostics.hasErrors()
        ? Optional.empty()
        : Optional.of(new Content(ClassEmitter.source(model), model.listings()));
  }
}
