package dev.operationsgen.evm.internal;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.EvmConfig;
import dev.operationsgen.evm.internal.config.OutputOptions;
import dev.operationsgen.evm.internal.emit.ClassEmitter;
import dev.operationsgen.evm.internal.emit.DeclarationEmitter;
import dev.operationsgen.evm.internal.input.Contract;
import dev.operationsgen.evm.internal.input.ContractReader;
import dev.operationsgen.evm.internal.input.EnumFinder;
import dev.operationsgen.evm.internal.input.Source;
import dev.operationsgen.evm.internal.model.ContractModel;
import dev.operationsgen.evm.internal.model.ModelBuilder;
import dev.operationsgen.evm.internal.model.SharedModel;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.JavaNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** The source file of one contract, taken through every stage when it is due. */
final class ContractFile implements PlannedFile {
  private final ContractConfig config;
  private final Source source;
  private final OutputOptions options;
  private final EnumFinder.Cache trees;
  private final String javaPackage;
  private final String className;

  ContractFile(ContractConfig config, Source source, EvmConfig whole, EnumFinder.Cache trees) {
    this.options = whole.options();
    this.trees = trees;
    this.config = config;
    this.source = source;
    this.javaPackage =
        ConfigKeys.packageOf(
            whole.javaPackage(), config.versionPath(), config.packageNameFor(source.name()));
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
        "\n",
        path(),
        config.version(),
        source.name(),
        source.key(),
        config.fingerprint(),
        options.fingerprint());
  }

  @Override
  public List<Path> inputs() {
    return source.files();
  }

  @Override
  public Optional<ChainFamily.Origin> origin() {
    return source
        .abi()
        .map(
            file ->
                new ChainFamily.Origin(
                    file, source.key().isEmpty() ? source.name() : source.key()));
  }

  @Override
  public Optional<Content> generate(Inputs inputs, Diagnostics diagnostics) {
    return generate(inputs, diagnostics, (path, text) -> {});
  }

  @Override
  public Optional<Content> generate(
      Inputs inputs, Diagnostics diagnostics, BiConsumer<String, String> shared) {
    Optional<Contract> contract =
        new ContractReader(inputs, trees, diagnostics).read(source, config, options);
    if (contract.isEmpty()) {
      return Optional.empty();
    }
    ContractModel model =
        new ModelBuilder(contract.get(), config, options, diagnostics)
            .build(javaPackage, className);
    if (diagnostics.hasErrors()) {
      return Optional.empty();
    }
    for (SharedModel type : model.shared()) {
      shared.accept(type.path(), DeclarationEmitter.source(type));
    }
    return Optional.of(new Content(ClassEmitter.source(model), model.listings()));
  }
}
