package dev.operationsgen.evm.internal.input;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.BadInput;
import dev.operationsgen.evm.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Lists the contracts of a JSON file, reading no more of it than that takes. */
final class ArtifactScan {
  private ArtifactScan() {}

  /** Returns nothing for JSON that is not compiler output. */
  static List<Candidate> contractsIn(Path file, Inputs inputs) throws BadInput {
    return JsonInput.read(
        file, inputs, Location.of(file), json -> scan(json, Candidate.namedAfter(file)));
  }

  private static List<Candidate> scan(JsonInput json, Candidate byName)
      throws IOException, BadInput {
    if (json.isArray()) {
      return json.firstItemHasAnyKey(Set.of("inputs", "stateMutability", "payable"))
          ? List.of(byName)
          : List.of();
    }
    String name = byName.name();
    String sourceFile = "";
    boolean hasAbi = false;
    for (String key = json.firstKey(); key != null; key = json.nextKey()) {
      switch (key) {
        case "contractName" -> name = json.value().textOr(name);
        case "sourceName" -> sourceFile = json.value().textOr("");
        case "abi", "interface", "result" -> {
          hasAbi = true;
          if (Words.isIdentifier(name)) {
            return List.of(new Candidate(name, sourceFile, byName.file(), ""));
          }
          json.skip();
        }
        case "output" -> {
          List<Candidate> inside = scan(json, byName);
          if (!inside.isEmpty()) {
            return inside;
          }
        }
        case "contracts" -> {
          List<Candidate> all = new ArrayList<>();
          ArtifactParser.forEachContract(
              json,
              (source, contract) -> {
                all.add(new Candidate(contract, source, byName.file(), source + ":" + contract));
                json.skip();
              });
          if (!all.isEmpty()) {
            return all;
          }
        }
        default -> json.skip();
      }
    }
    return hasAbi ? List.of(new Candidate(name, sourceFile, byName.file(), "")) : List.of();
  }

  /** Fills in the source file from the artifact's metadata, or else from its folder. */
  static Candidate withSourceFile(Candidate candidate, Inputs inputs) {
    if (!candidate.sourceFile().isEmpty()) {
      return candidate;
    }
    String sourceFile;
    try {
      sourceFile =
          ArtifactParser.parse(candidate.file(), "", inputs, Location.of(candidate.file()))
              .sourceFile();
    } catch (BadInput e) {
      sourceFile = "";
    }
    String folder = String.valueOf(requireNonNull(candidate.file().getParent()).getFileName());
    if (sourceFile.isEmpty() && folder.matches(".*\\.(sol|vy)")) {
      sourceFile = folder;
    }
    return new Candidate(candidate.name(), sourceFile, candidate.file(), candidate.key());
  }
}
