package dev.operationsgen.solana.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.solana.internal.config.ProgramEntry;
import dev.operationsgen.solana.internal.config.SolanaConfig;
import dev.operationsgen.solana.internal.emit.ProgramEmitter;
import dev.operationsgen.solana.internal.idl.Idl;
import dev.operationsgen.solana.internal.idl.IdlParser;
import dev.operationsgen.solana.internal.input.Source;
import dev.operationsgen.solana.internal.model.ProgramBuilder;
import dev.operationsgen.solana.internal.model.ProgramModel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The source file of one program, taken through every stage when it is due. */
record ProgramFile(SolanaConfig config, ProgramEntry entry, Source source) implements PlannedFile {
  private String javaPackage() {
    return ConfigKeys.packageOf(
        config.javaPackage(), entry.versionPath(), entry.packageNameFor(name()));
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public String version() {
    return entry.version();
  }

  @Override
  public Location location() {
    return entry.location();
  }

  @Override
  public String path() {
    return javaPackage().replace('.', '/') + "/" + JavaNames.className(name()) + ".java";
  }

  @Override
  public String settings() {
    return String.join(
        "\n",
        path(),
        version(),
        name(),
        entry.node().fingerprint(),
        Boolean.toString(config.catchAllLast()));
  }

  @Override
  public List<Path> inputs() {
    return source.files();
  }

  @Override
  public Optional<Content> generate(Inputs inputs, Diagnostics diagnostics) {
    try {
      Idl idl = IdlParser.read(source.idl(), location(), inputs, diagnostics);
      ProgramModel model =
          new ProgramBuilder(idl, name(), entry, diagnostics)
              .build(config.catchAllLast(), source.readBinary(location()));
      return diagnostics.hasErrors()
          ? Optional.empty()
          : Optional.of(new Content(ProgramEmitter.source(model, javaPackage()), model.listings()));
    } catch (BadInput e) {
      e.reportTo(diagnostics);
      return Optional.empty();
    }
  }
}
