package dev.operationsgen.evm.internal.input;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.Limits;
import dev.operationsgen.evm.internal.abi.Abi;
import dev.operationsgen.evm.internal.abi.AbiParser;
import dev.operationsgen.evm.internal.abi.EnumMembers;
import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.OutputOptions;
import dev.operationsgen.java.internal.BadInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads the files of one contract. */
public record ContractReader(Inputs inputs, EnumFinder.Cache trees, Diagnostics diagnostics) {
  private static final String OMIT =
      "; set 'omit_deploy: true' if the contract is not to be deployed";

  /** Returns the contract if its ABI could be read, whatever else was reported. */
  public Optional<Contract> read(Source source, ContractConfig config, OutputOptions options) {
    if (source.abi().isEmpty()) {
      return Optional.empty();
    }
    Path file = source.abi().get();
    Artifact artifact;
    Abi abi;
    try {
      artifact =
          ArtifactParser.parse(
              file,
              source.key().isEmpty() ? source.name() : source.key(),
              inputs,
              config.location());
      if (options.enums().isPresent()) {
        EnumFinder enums = new EnumFinder(file, artifact.sourceFile(), inputs, trees);
        abi = AbiParser.parse(artifact.abi(), enums);
        enums.warn(options.enums().get(), source.name(), diagnostics);
      } else {
        abi = AbiParser.parse(artifact.abi(), EnumMembers.UNKNOWN);
      }
    } catch (BadInput e) {
      e.reportTo(diagnostics);
      return Optional.empty();
    }
    Optional<Bytecode> bytecode = Optional.empty();
    try {
      bytecode = config.omitDeploy() ? bytecode : bytecode(source, artifact, config);
    } catch (BadInput e) {
      e.reportTo(diagnostics);
    }
    return Optional.of(
        new Contract(
            source.name(), abi, bytecode, new NatSpec(artifact.devdoc(), artifact.userdoc())));
  }

  /** Reads just an ABI, with the members of its enums where those can be found. */
  public Abi abiAt(ChainFamily.Origin origin) throws BadInput {
    Path file = origin.file();
    List<Candidate> all = ArtifactScan.contractsIn(file, inputs);
    String key = "";
    if (!all.isEmpty() && !all.get(0).key().isEmpty()) {
      List<Candidate> meant =
          all.stream()
              .filter(each -> List.of("", each.name(), each.key()).contains(origin.contract()))
              .toList();
      if (meant.size() != 1) {
        throw new BadInput(
            Location.of(file),
            "choose one of its contracts, as FILE:Name or FILE:source:Name. It has "
                + all.stream().map(Candidate::qualifiedName).collect(joining(", ")));
      }
      key = meant.get(0).key();
    }
    Artifact artifact = ArtifactParser.parse(file, key, inputs, Location.of(file));
    return AbiParser.parse(
        artifact.abi(), new EnumFinder(file, artifact.sourceFile(), inputs, trees));
  }

  private Optional<Bytecode> bytecode(Source source, Artifact artifact, ContractConfig config)
      throws BadInput {
    Path abi = source.abi().orElseThrow();
    Optional<Path> own =
        source.bytecode().isPresent()
                || !Bytecode.isBlank(artifact.bytecode().textOr(""))
                || !source.key().isEmpty()
            ? source.bytecode()
            : Optional.of(Candidate.binBeside(abi)).filter(inputs::isFile);
    if (own.isEmpty() && artifact.isProxy()) {
      diagnostics.warning(
          artifact.bytecode().location(),
          "this is the bytecode of the proxy in front of "
              + source.name()
              + (config.isPattern()
                  ? ", which therefore gets no deploy"
                  : ", which its deploy would send")
              + "; give it an entry with 'omit_deploy: true'");
      if (config.isPattern()) {
        return Optional.empty();
      }
    }
    if (own.isEmpty() && !artifact.bytecode().isText()) {
      reportMissing(source, config);
      return Optional.empty();
    }
    Bytecode bytecode =
        own.isPresent() ? inFile(own.get(), artifact, config) : inArtifact(artifact);
    // A pattern matches interfaces too, and they simply have nothing to deploy.
    if (bytecode.isEmpty() && !config.isPattern()) {
      throw new BadInput(
          config.location(),
          "the bytecode of "
              + source.name()
              + " in "
              + Location.of(own.orElse(abi))
              + " is empty, as that of an interface or abstract contract is"
              + OMIT);
    }
    return bytecode.isEmpty() ? Optional.empty() : Optional.of(bytecode);
  }

  private void reportMissing(Source source, ContractConfig config) {
    Path abi = source.abi().orElseThrow();
    String none = "no bytecode of " + source.name() + " was found in " + Location.of(abi);
    if (!config.isPattern()) {
      diagnostics.error(
          config.location(),
          source.lookedFor().isEmpty()
              ? none
                  + ". Give it the key 'bytecode'"
                  + (source.key().isEmpty()
                      ? ", or put the hex into " + Location.of(Candidate.binBeside(abi))
                      : "")
                  + OMIT
              : source.name() + ": " + source.lookedFor() + OMIT);
    } else {
      Lookalikes.codeIn(abi, inputs)
          .ifPresent(
              at ->
                  diagnostics.warning(
                      at,
                      "this looks like code, but is under no key that is known for creation code, so "
                          + source.name()
                          + " gets no deploy. The usual key is 'bytecode'."));
    }
  }

  private Bytecode inFile(Path file, Artifact artifact, ContractConfig config) throws BadInput {
    try {
      return Bytecode.parse(
          inputs.read(file, Limits.BYTECODE_BYTES), Location.of(file), artifact.libraries());
    } catch (IOException e) {
      throw new BadInput(
          config.location(), "cannot read " + Location.of(file) + ": " + e.getMessage());
    }
  }

  private static Bytecode inArtifact(Artifact artifact) throws BadInput {
    String hex = artifact.bytecode().textOr("");
    if (hex.length() > Limits.BYTECODE_BYTES) {
      throw new BadInput(
          artifact.bytecode().location(),
          "the bytecode is larger than the limit of "
              + (Limits.BYTECODE_BYTES >> 20)
              + " MiB of hex");
    }
    return Bytecode.parse(hex, artifact.bytecode().location(), artifact.libraries());
  }
}
