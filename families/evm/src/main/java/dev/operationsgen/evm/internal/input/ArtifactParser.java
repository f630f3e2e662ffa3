package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonInput;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Reads one contract from a bare ABI, an Etherscan reply, or the output of a compiler or a
 * framework. They use the same few keys, at different depths.
 */
final class ArtifactParser {
  /** Is placed on one contract's object, and must read or skip it. */
  interface ContractVisitor {
    void visit(String sourceFile, String name) throws IOException, BadInput;
  }

  private final String key;
  private final Set<String> libraries = new TreeSet<>();
  private final List<Json> gaps = new ArrayList<>();
  private Json abi;
  private Json bytecode;
  private Json devdoc;
  private Json userdoc;
  private String sourceFile = "";
  private boolean isProxy;

  private ArtifactParser(String key, Location start) {
    this.key = key;
    abi = Json.absent(start);
    bytecode = abi;
    devdoc = abi;
    userdoc = abi;
  }

  /**
   * Reads a file.
   *
   * @param key the full name of the contract to take from a file of several; without a source file,
   *     its name
   */
  static Artifact parse(Path file, String key, Inputs inputs, Location askedAt) throws BadInput {
    ArtifactParser parser = new ArtifactParser(key, new Location(file, 1, 1));
    return JsonInput.read(file, inputs, askedAt, parser::document);
  }

  private Artifact document(JsonInput json) throws IOException, BadInput {
    if (json.isObject()) {
      contract(json);
    } else {
      abi = json.value();
    }
    json.requireEnd();
    if (abi.isText()) {
      Json text = abi;
      if (!text.textOr("").stripLeading().matches("(?s)[\\[{\"].*")) {
        throw new BadInput(
            text.location(), "expected an ABI, but found the text '" + text.textOr("") + "'");
      }
      abi = Json.absent(text.location());
      return JsonInput.readString(text, this::document);
    }
    if (!abi.isArray()) {
      throw new BadInput(
          abi.location(),
          "expected an ABI: a JSON list of entries, or compiler output with an 'abi' key");
    }
    List<Json> entries = new ArrayList<>();
    for (Json entry : abi.items()) {
      entries.add(embedded(entry));
    }
    return new Artifact(
        new Json(entries, abi.location()),
        withPlaceholders(),
        libraries,
        sourceFile,
        devdoc,
        userdoc,
        isProxy);
  }

  /** ethPM has zeros where a library's address goes, and lists their offsets apart. */
  private Json withPlaceholders() throws BadInput {
    if (gaps.isEmpty() || !bytecode.isText()) {
      return bytecode;
    }
    StringBuilder hex = new StringBuilder(bytecode.textOr("").replaceFirst("^0x", ""));
    for (Json gap : gaps) {
      String name = gap.get("name").textOr("");
      libraries.add(name);
      for (Json offset : gap.get("offsets").items()) {
        int at =
            offset.value() instanceof Json.Literal number && number.text().matches("\\d{1,8}")
                ? 2 * Integer.parseInt(number.text())
                : -1;
        if (at < 0 || at + Bytecode.PLACEHOLDER_LENGTH > hex.length() || name.isEmpty()) {
          throw new BadInput(
              offset.location(), "this is not the place of a library in the bytecode");
        }
        hex.replace(at, at + Bytecode.PLACEHOLDER_LENGTH, Bytecode.placeholderOf(name));
      }
    }
    return new Json(hex.toString(), bytecode.location());
  }

  private void contract(JsonInput json) throws IOException, BadInput {
    for (String field = json.firstKey(); field != null; field = json.nextKey()) {
      switch (field) {
        case "abi", "ABI", "interface" -> abi = firstOf(abi, json.value());
        case "result" -> {
          Json result = json.value();
          abi =
              firstOf(
                  abi,
                  result.items().isEmpty()
                      ? result
                      : firstOf(result.items().get(0).get("ABI"), result));
        }
        case "bytecode", "bin", "unlinked_binary", "deploymentBytecode" -> bytecode(json);
        case "evm", "output", "data" -> contract(json);
        case "implementation" -> isProxy = json.text().startsWith("0x");
        case "linkReferences" -> linkReferences(json.value());
        case "sourceName", "sourceId" -> sourceFile = json.value().textOr(sourceFile);
        case "devdoc" -> devdoc = fuller(devdoc, embedded(json.value()));
        case "userdoc" -> userdoc = fuller(userdoc, embedded(json.value()));
        case "metadata", "rawMetadata" -> metadata(json);
        default -> forEachContract(field, json, (source, name) -> oneOfSeveral(json, source, name));
      }
    }
  }

  private void oneOfSeveral(JsonInput json, String source, String name)
      throws IOException, BadInput {
    libraries.add(source + ":" + name);
    if (!key.equals(source + ":" + name) && !key.equals(name)) {
      json.skip();
    } else if (abi.isPresent()) {
      throw new BadInput(
          json.location(),
          "several contracts are named "
              + name
              + "; name the file with 'artifact', and choose one with 'contract_name: "
              + source
              + ":"
              + name
              + "'");
    } else {
      contract(json);
      sourceFile = source.isEmpty() ? sourceFile : source;
    }
  }

  /** Visits the contracts under a key of a file of several, and passes over any other key. */
  static void forEachContract(String key, JsonInput json, ContractVisitor visitor)
      throws IOException, BadInput {
    if (key.equals("contracts") || key.equals("contractTypes")) {
      forEachContract(json, visitor);
    } else if (json.isObject() && (key.endsWith(".vy") || key.endsWith(".vyi"))) {
      // Vyper's combined JSON has a key for each source file, whose name is the contract's.
      String path = key.replace('\\', '/');
      visitor.visit(path, AbiFolders.stem(path.substring(path.lastIndexOf('/') + 1)));
    } else {
      json.skip();
    }
  }

  /** Combined JSON has {@code "path:Name"} keys; standard JSON has a level for each. */
  private static void forEachContract(JsonInput json, ContractVisitor visitor)
      throws IOException, BadInput {
    for (String outer = json.firstKey(); outer != null; outer = json.nextKey()) {
      int colon = outer.lastIndexOf(':');
      if (json.isObject() && Words.isIdentifier(outer.substring(colon + 1))) {
        visitor.visit(outer.substring(0, Math.max(0, colon)), outer.substring(colon + 1));
        continue;
      }
      for (String name = json.firstKey(); name != null; name = json.nextKey()) {
        if (json.isObject()) {
          visitor.visit(outer, name);
        } else {
          json.skip();
        }
      }
    }
  }

  private void bytecode(JsonInput json) throws IOException, BadInput {
    if (!json.isObject()) {
      addBytecode(json.value());
      return;
    }
    for (String field = json.firstKey(); field != null; field = json.nextKey()) {
      switch (field) {
        case "object", "bytecode" -> addBytecode(json.value());
        case "linkReferences" -> linkReferences(json.value());
        default -> json.skip();
      }
    }
  }

  /** Of several keys, the first that has any code counts. */
  private void addBytecode(Json code) {
    if (!bytecode.isPresent() || (Bytecode.isBlank(bytecode.textOr("")) && code.isText())) {
      bytecode = code;
    }
  }

  private void linkReferences(Json references) {
    gaps.addAll(references.items());
    references
        .fields()
        .forEach(
            (file, names) ->
                names
                    .fields()
                    .keySet()
                    .forEach(name -> libraries.add(file.isEmpty() ? name : file + ":" + name)));
  }

  /** solc's metadata, as an object or as a string, has the NatSpec and the source file. */
  private boolean metadata(JsonInput json) throws IOException, BadInput {
    if (!json.isObject()) {
      Json text = json.value();
      return text.textOr("").startsWith("{") && JsonInput.readString(text, this::metadata);
    }
    for (String field = json.firstKey(); field != null; field = json.nextKey()) {
      switch (field) {
        case "output", "settings" -> metadata(json);
        case "devdoc" -> devdoc = fuller(devdoc, json.value());
        case "userdoc" -> userdoc = fuller(userdoc, json.value());
        case "compilationTarget" ->
            sourceFile = json.value().fields().keySet().stream().findFirst().orElse(sourceFile);
        default -> json.skip();
      }
    }
    return true;
  }

  private static Json embedded(Json value) throws BadInput {
    return value.textOr("").startsWith("{") ? JsonInput.readString(value, JsonInput::value) : value;
  }

  private static Json firstOf(Json first, Json second) {
    return first.isPresent() ? first : second;
  }

  /** Foundry writes the NatSpec twice, once without the contract's own. */
  private static Json fuller(Json first, Json second) {
    return second.fields().size() > first.fields().size() ? second : first;
  }
}
