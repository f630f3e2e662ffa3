package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one JSON file has of solc's syntax trees, and where it says that more are.
 *
 * @param units by the path of their source file
 * @param hashes the Keccak-256 of each source file that was compiled, as far as the file has them
 * @param pointers its keys that name the source file or the build
 */
record SyntaxTrees(
    Map<String, Unit> units, Map<String, String> hashes, Map<String, String> pointers) {
  /** A source file, with the members of its enums by their qualified names. */
  record Unit(List<String> imports, Map<String, List<String>> enums) {}

  private record Node(Map<String, String> texts, List<Node> nodes, List<Node> members) {
    String get(String key) {
      return texts.getOrDefault(key, "");
    }
  }

  private static final int DEEPEST = 4;

  static SyntaxTrees read(Path file, Inputs inputs) throws BadInput {
    SyntaxTrees trees = new SyntaxTrees(new HashMap<>(), new HashMap<>(), new HashMap<>());
    return JsonInput.read(file, inputs, Location.of(file), json -> trees.add(json, ""));
  }

  /** Reads an object, which is that of a source file if there is a path. */
  private SyntaxTrees add(JsonInput json, String path) throws IOException, BadInput {
    for (String key = json.firstKey(); key != null; key = json.nextKey()) {
      switch (key) {
        case "ast", "AST" -> addUnit(node(json, 0));
        case "input", "output" -> add(json, "");
        case "metadata", "rawMetadata" -> addMetadata(json);
        case "sources" -> {
          for (String source = json.firstKey(); source != null; source = json.nextKey()) {
            add(json, source);
          }
        }
        case "keccak256" -> hashes.put(path, json.text().replaceFirst("^0x", ""));
        case "content" -> hashes.put(path, Bytecode.keccak(json.text()));
        case "buildInfo", "buildInfoId", "inputSourceName" -> pointers.put(key, json.text());
        default -> json.skip();
      }
    }
    return this;
  }

  private void addMetadata(JsonInput json) throws IOException, BadInput {
    if (json.isObject()) {
      add(json, "");
    } else {
      Json text = new Json(json.text(), json.location());
      if (text.textOr("").startsWith("{")) {
        JsonInput.readString(text, inner -> add(inner, ""));
      }
    }
  }

  /** Reads the declarations of a node, and passes over the code. */
  private static Node node(JsonInput json, int depth) throws IOException {
    Node node = new Node(new HashMap<>(), new ArrayList<>(), new ArrayList<>());
    for (String key = json.firstKey(); key != null; key = json.nextKey()) {
      if ((key.equals("nodes") || key.equals("members")) && json.isArray() && depth < DEEPEST) {
        while (json.nextItem()) {
          (key.equals("nodes") ? node.nodes() : node.members()).add(node(json, depth + 1));
        }
      } else if (Set.of("nodeType", "name", "absolutePath").contains(key)) {
        node.texts().put(key, json.text());
      } else {
        json.skip();
      }
    }
    return node;
  }

  private void addUnit(Node root) {
    Unit unit = new Unit(new ArrayList<>(), new HashMap<>());
    addDeclarations(root, "", unit);
    if (root.get("nodeType").equals("SourceUnit")) {
      units.put(root.get("absolutePath"), unit);
    }
  }

  private static void addDeclarations(Node parent, String prefix, Unit unit) {
    for (Node node : parent.nodes()) {
      switch (node.get("nodeType")) {
        case "ImportDirective" -> unit.imports().add(node.get("absolutePath"));
        case "ContractDefinition" -> addDeclarations(node, node.get("name") + ".", unit);
        case "EnumDefinition" ->
            unit.enums()
                .put(
                    prefix + node.get("name"),
                    node.members().stream().map(member -> member.get("name")).toList());
        default -> {}
      }
    }
  }
}
