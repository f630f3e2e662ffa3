package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.BadInput;
import dev.operationsgen.evm.internal.Limits;
import dev.operationsgen.evm.internal.abi.Abi;
import dev.operationsgen.evm.internal.abi.AbiParser;
import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.config.ContractConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads the files of one contract. */
public final class ContractReader {
  private static final String OMIT =
      "; set 'omit_deploy: true' if the contract is not to be deployed";

  private ContractReader() {}

  /** Returns the contract if its ABI could be read, whatever else was reported. */
  public static Optional<Contract> read(
      Source source, ContractConfig config, Inputs inputs, Diagnostics diagnostics) {
    if (source.abi().isEmpty()) {
      return Optional.empty();
    }
    Artifact artifact;
    Abi abi;
    try {
      artifact =
          ArtifactParser.parse(
              source.abi().get(),
              source.key().isEmpty() ? source.name() : source.key(),
              inputs,
              config.location());
      abi = AbiParser.parse(artifact.abi());
    } catch (BadInput e) {
      e.reportTo(diagnostics);
      return Optional.empty();
    }
    Optional<Bytecode> bytecode = Optional.empty();
    try {
      bytecode = config.omitDeploy() ? bytecode : bytecode(source, artifact, config, inputs);
    } catch (BadInput e) {
      e.reportTo(diagnostics);
    }
    return Optional.of(
        new Contract(
            source.name(), abi, bytecode, new NatSpec(artifact.devdoc(), artifact.userdoc())));
  }

  private static Optional<Bytecode> bytecode(
      Source source, Artifact artifact, ContractConfig config, Inputs inputs) throws BadInput {
    Bytecode bytecode;
    Path file = source.bytecode().orElse(source.abi().orElseThrow());
    if (source.bytecode().isPresent()) {
      try {
        bytecode =
            Bytecode.parse(
                inputs.read(file, Limits.BYTECODE_BYTES), Location.of(file), artifact.libraries());
      } catch (IOException e) {
        throw new BadInput(
            config.location(), "cannot read " + Location.of(file) + ": " + e.getMessage());
      }
    } else if (artifact.bytecode().isText() || source.lookedFor().isEmpty() || config.isPattern()) {
      String hex = artifact.bytecode().textOr("");
      if (hex.length() > Limits.BYTECODE_BYTES) {
        throw new BadInput(
            artifact.bytecode().location(),
            "the bytecode is larger than the limit of "
                + (Limits.BYTECODE_BYTES >> 20)
                + " MiB of hex");
      }
      bytecode = Bytecode.parse(hex, artifact.bytecode().location(), artifact.libraries());
    } else {
      throw new BadInput(config.location(), source.name() + ": " + source.lookedFor() + OMIT);
    }
    // A pattern matches interfaces too, and they simply have nothing to deploy.
    if (bytecode.isEmpty() && !config.isPattern()) {
      throw new BadInput(
          config.location(),
          "the bytecode of "
              + source.name()
              + " in "
              + Location.of(file)
              + " is empty, as that of an interface or abstract contract is"
              + OMIT);
    }
    return bytecode.isEmpty() ? Optional.empty() : Optional.of(bytecode);
  }
}
