package dev.operationsgen.runtime.internal.json;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.files.TextFiles;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Reads YAML as the JSON that it spells. Only plain decimals are numbers, so an unquoted address
 * stays text, and {@code 010} or {@code no} never turn into something else.
 */
final class YamlTree {
  private static final int MAX_VALUES = 500_000;
  private static final int MAX_DEPTH = 64;
  private static final Pattern INTEGER = Pattern.compile("[-+]?(0|[1-9][0-9_]{0,200})");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(0|[1-9][0-9]{0,200})\\.[0-9]{1,200}");

  private final String name;
  private final Map<String, Document.Spot> spots = new HashMap<>();

  private YamlTree(String name) {
    this.name = name;
  }

  static Document parse(String name, String text) {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(MAX_VALUES);
    options.setCodePointLimit(32 << 20);
    YamlTree tree = new YamlTree(name);
    try {
      Node root =
          new Yaml(options)
              .compose(
                  new StringReader(text.replace(TextFiles.BROKEN, Character.toString(0xFFFD))));
      if (root != null && sizeOf(root, new IdentityHashMap<>()) > MAX_VALUES) {
        throw tree.tooLarge(root);
      }
      JsonNode json =
          root == null ? NullNode.getInstance() : tree.convert(root, JsonPointer.empty(), 0);
      return new Document(name, json, tree.spots::get);
    } catch (MarkedYAMLException e) {
      // The full message quotes the line, which may hold a URL with a key in it.
      throw tree.error(e.getProblemMark(), "invalid YAML: " + e.getProblem() + hint(e, text));
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw Fault.at(
          Position.of(name),
          "invalid YAML: a bad escape; write a text with backslashes in single quotes");
    } catch (YAMLException e) {
      throw Fault.at(Position.of(name), "invalid YAML: " + e.getMessage());
    }
  }

  private static String hint(MarkedYAMLException error, String text) {
    String line = text.lines().skip(error.getProblemMark().getLine()).findFirst().orElse("");
    String problem = String.valueOf(error.getProblem());
    if (problem.endsWith("but got {") && line.contains("${")) {
      return "; inside [ ] and { }, put a ${variable} in quotes";
    } else if (problem.startsWith("mapping values")) {
      return "; put a text that has ': ' in quotes, or check the indentation";
    }
    return problem.startsWith("expected <block end>") ? "; check the indentation of this line" : "";
  }

  /** Counts each alias as all that it stands for, without expanding any. */
  private static long sizeOf(Node node, IdentityHashMap<Node, Long> known) {
    Long before = known.putIfAbsent(node, MAX_VALUES + 1L);
    if (before != null) {
      return before;
    }
    List<Node> inner =
        node instanceof SequenceNode sequence
            ? sequence.getValue()
            : node instanceof MappingNode mapping
                ? mapping.getValue().stream().map(NodeTuple::getValueNode).toList()
                : List.of();
    long size = 1;
    for (Node each : inner) {
      size = Math.min(MAX_VALUES + 1L, size + sizeOf(each, known));
    }
    known.put(node, size);
    return size;
  }

  private InvalidFileException tooLarge(Node node) {
    return error(
        node,
        "with its aliases expanded the file passes the limit of "
            + MAX_VALUES
            + " values or "
            + MAX_DEPTH
            + " levels");
  }

  private JsonNode convert(Node node, JsonPointer at, int depth) {
    if (depth > MAX_DEPTH) {
      throw tooLarge(node);
    }
    note(at, node, node);
    if (node instanceof SequenceNode sequence) {
      ArrayNode items = JsonNodeFactory.instance.arrayNode();
      sequence
          .getValue()
          .forEach(item -> items.add(convert(item, at.appendIndex(items.size()), depth + 1)));
      return items;
    }
    return node instanceof MappingNode mapping
        ? object(mapping, at, depth)
        : scalar((ScalarNode) node);
  }

  private JsonNode object(MappingNode mapping, JsonPointer at, int depth) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    List<Node> merged = new ArrayList<>();
    for (NodeTuple entry : mapping.getValue()) {
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw error(entry.getKeyNode(), "a key must be text");
      }
      if (key.getTag().equals(Tag.MERGE)) {
        merged.addAll(
            entry.getValueNode() instanceof SequenceNode list
                ? list.getValue()
                : List.of(entry.getValueNode()));
        continue;
      }
      JsonPointer field = at.appendProperty(key.getValue());
      note(field, key, entry.getValueNode());
      if (object.replace(key.getValue(), convert(entry.getValueNode(), field, depth + 1)) != null) {
        throw error(key, "duplicate key '" + key.getValue() + "'");
      }
    }
    for (Node source : merged) {
      if (!(convert(source, at, depth + 1) instanceof ObjectNode defaults)) {
        throw error(source, "'<<' takes a mapping or a list of mappings");
      }
      defaults.properties().forEach(field -> object.putIfAbsent(field.getKey(), field.getValue()));
    }
    if (depth == 0) {
      object.properties().removeIf(field -> field.getKey().startsWith("x-"));
    }
    return object;
  }

  private JsonNode scalar(ScalarNode node) {
    String text = node.getValue();
    if (text.indexOf(0xFFFD) >= 0) {
      throw error(node, "not valid UTF-8; save the file as UTF-8");
    }
    if (!node.isPlain()) {
      return TextNode.valueOf(text);
    } else if (node.getTag().equals(Tag.NULL)) {
      return NullNode.getInstance();
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return BooleanNode.valueOf(Boolean.parseBoolean(text));
    } else if (INTEGER.matcher(text).matches()) {
      return BigIntegerNode.valueOf(new BigInteger(text.replace("_", "")));
    }
    return DECIMAL.matcher(text).matches()
        ? DecimalNode.valueOf(new BigDecimal(text))
        : TextNode.valueOf(text);
  }

  private void note(JsonPointer at, Node key, Node value) {
    spots.computeIfAbsent(
        at.toString(),
        unused ->
            new Document.Spot(
                position(key.getStartMark()),
                position(value.getStartMark()),
                value instanceof ScalarNode scalar ? scalar.getValue() : null));
  }

  private Position position(Mark mark) {
    return new Position(name, mark.getLine() + 1, mark.getColumn() + 1);
  }

  private InvalidFileException error(Node node, String message) {
    return error(node.getStartMark(), message);
  }

  private InvalidFileException error(Mark mark, String message) {
    Position at = position(mark);
    return Fault.of(name + ":" + at.line() + ": " + message, at, message);
  }
}
