package dev.operationsgen.evm.internal.input;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.abi.AbiParser;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.EnumMembers;
import dev.operationsgen.evm.internal.abi.HumanAbi;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonInput;
import dev.operationsgen.java.internal.Words;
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
      return isAbi(json) ? List.of(byName) : List.of();
    }
    List<Candidate> several = new ArrayList<>();
    String name = byName.name();
    String sourceFile = "";
    boolean hasAbi = false;
    for (String key = json.firstKey(); key != null; key = json.nextKey()) {
      switch (key) {
        case "contractName", "contract_name" -> name = json.value().textOr(name);
        case "sourceName", "sourceId" -> sourceFile = json.value().textOr("");
        case "abi", "ABI", "interface", "result" -> {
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
        default -> {
          ArtifactParser.forEachContract(
              key,
              json,
              (source, contract) -> {
                several.add(
                    new Candidate(contract, source, byName.file(), source + ":" + contract));
                json.skip();
              });
          // What follows is large, and has no more of them.
          if (!several.isEmpty() && key.equals("contracts")) {
            return several;
          }
        }
      }
    }
    if (!several.isEmpty()) {
      return several;
    }
    return hasAbi ? List.of(new Candidate(name, sourceFile, byName.file(), "")) : List.of();
  }

  /** An empty list is one, and so is a list that has any entry of one. */
  private static boolean isAbi(JsonInput json) throws IOException {
    boolean isEmpty = true;
    while (json.nextItem()) {
      isEmpty = false;
      if (json.isObject() ? isEntry(json) : isEntry(json.text())) {
        return true;
      }
    }
    return isEmpty;
  }

  private static boolean isEntry(JsonInput object) throws IOException {
    for (String key = object.firstKey(); key != null; key = object.nextKey()) {
      String value = object.text();
      if (Set.of("inputs", "stateMutability", "payable").contains(key)
          || (key.equals("type")
              && Set.of("function", "constructor", "receive", "fallback").contains(value))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isEntry(String text) {
    return HumanAbi.isDeclaration(text) || (text.startsWith("{") && text.contains("\"inputs\""));
  }

  /** Returns whether two of one name are the same contract, written twice. */
  static boolean areOne(Candidate one, Candidate other, Inputs inputs) {
    // A file of several is large, so it is not read once more for each.
    if (!other.key().isEmpty()) {
      String source = withSourceFile(one, inputs).sourceFile();
      if (other.sourceFile().isEmpty() || other.sourceFile().equals(source)) {
        return true;
      }
    }
    try {
      return keysOf(one, inputs).equals(keysOf(other, inputs));
    } catch (BadInput e) {
      return false;
    }
  }

  private static List<String> keysOf(Candidate contract, Inputs inputs) throws BadInput {
    Json abi =
        ArtifactParser.parse(contract.file(), contract.key(), inputs, Location.of(contract.file()))
            .abi();
    return AbiParser.parse(abi, EnumMembers.UNKNOWN).entries().stream().map(Entry::key).toList();
  }

  /** Fills in the source file from the artifact's metadata, or else from its folder. */
  static Candidate withSourceFile(Candidate candidate, Inputs inputs) {
    if (!candidate.sourceFile().isEmpty()) {
      return candidate;
    }
    String sourceFile;
    try {
      sourceFile =
          ArtifactParser.parse(
                  candidate.file(), candidate.key(), inputs, Location.of(candidate.file()))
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
