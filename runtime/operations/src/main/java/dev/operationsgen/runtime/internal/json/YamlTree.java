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
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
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
  private final Map<String, Integer> lines = new HashMap<>();
  private int values;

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
      JsonNode json =
          root == null ? NullNode.getInstance() : tree.convert(root, JsonPointer.empty(), 0);
      return new Document(name, json, pointer -> tree.lines.getOrDefault(pointer, 0));
    } catch (MarkedYAMLException e) {
      // The full message quotes the line, which may hold a URL with a key in it.
      throw new InvalidFileException(
          name + ":" + (e.getProblemMark().getLine() + 1) + ": invalid YAML: " + e.getProblem());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InvalidFileException(
          name + ": invalid YAML: a bad escape; write a text with backslashes in single quotes");
    } catch (YAMLException e) {
      throw new InvalidFileException(name + ": invalid YAML: " + e.getMessage());
    }
  }

  private JsonNode convert(Node node, JsonPointer at, int depth) {
    if (++values > MAX_VALUES || depth > MAX_DEPTH) {
      throw error(
          node,
          "with its aliases expanded the file passes the limit of "
              + MAX_VALUES
              + " values or "
              + MAX_DEPTH
              + " levels");
    }
    lines.putIfAbsent(at.toString(), node.getStartMark().getLine() + 1);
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
      lines.putIfAbsent(field.toString(), key.getStartMark().getLine() + 1);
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

  private InvalidFileException error(Node node, String message) {
    return new InvalidFileException(
        name + ":" + (node.getStartMark().getLine() + 1) + ": " + message);
  }
}
