package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.evm.internal.abi.Shaped;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns what a pipeline has written into values of ABI types, gathering all that does not fit. */
public final class Values {
  /** Null for the form in which a journal keeps a step: variables stay, and tuples are lists. */
  private final @Nullable UnaryOperator<String> variables;

  private final Problems problems;

  /** Converts for use, and throws at the end of each value. */
  public Values(UnaryOperator<String> variables) {
    this(variables, new Problems());
  }

  public Values(@Nullable UnaryOperator<String> variables, Problems problems) {
    this.variables = variables;
    this.problems = problems;
  }

  public Address address(Expr value) {
    return read(AbiCodec.address(), value);
  }

  <T> T read(Shaped<T> codec, Expr value) {
    JsonNode json = json(codec, value);
    problems.throwAll();
    return Shape.read(codec, json);
  }

  public JsonNode json(Shaped<?> codec, Expr value) {
    return problems.attempt(() -> convert(codec, value)).orElse(NullNode.getInstance());
  }

  private JsonNode convert(Shaped<?> codec, Expr value) {
    Shape shape = Shape.of(codec);
    if (value instanceof Expr.Wrong) {
      throw new Problems.Gathered();
    } else if (shape instanceof Shape.Tuple tuple) {
      return tuple(tuple.fields(), value);
    } else if (isBlank(value)) {
      throw value
          .at()
          .error(
              "is blank; give "
                  + (shape instanceof Shape.Choice ? kindOf(codec) : example(codec.type())));
    } else if (shape instanceof Shape.Array array) {
      return array(codec, array, value);
    } else if (value instanceof Expr.Late late) {
      return variables == null
          ? late.normalized()
          : convert(codec, late.at().checked(() -> late.resolve(variables)));
    } else if (shape instanceof Shape.Choice choice) {
      return value.at().checked(() -> member(codec, choice, value));
    }
    return value.at().checked(() -> checked(codec, plain(codec.type(), value)));
  }

  /** A journal keeps its number, so that a step stays the same when enums are turned on. */
  private JsonNode member(Shaped<?> codec, Shape.Choice choice, Expr value) {
    if (!(value instanceof Expr.Scalar scalar)) {
      throw new IllegalArgumentException("must be " + kindOf(codec));
    }
    JsonNode name = checked(codec, TextNode.valueOf(scalar.text()));
    return variables != null
        ? name
        : checked(
            AbiCodec.smallInteger(codec.type()),
            JsonNodeFactory.instance.numberNode(choice.members().indexOf(name.asText())));
  }

  /** Returns a type as a hint beside a blank. */
  public static String kindOf(Shaped<?> codec) {
    return Shape.of(codec) instanceof Shape.Choice choice
        ? "one of " + String.join(", ", choice.members())
        : shortType(codec.type());
  }

  private static <T> JsonNode checked(Shaped<T> codec, JsonNode json) {
    return Shape.write(codec, Shape.read(codec, json));
  }

  private static boolean isBlank(Expr value) {
    return value instanceof Expr.Scalar scalar && scalar.isBlank();
  }

  private JsonNode array(Shaped<?> codec, Shape.Array array, Expr value) {
    if (!(value instanceof Expr.Items list)) {
      throw value.at().error("must be " + example(codec.type()));
    } else if (array.length() != 0 && array.length() != list.items().size()) {
      throw value.at().error("needs " + array.length() + " elements, not " + list.items().size());
    }
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    list.items().forEach(item -> json.add(json(array.element(), item)));
    return json;
  }

  private JsonNode tuple(Map<String, Shaped<?>> fields, Expr value) {
    Map<String, Expr> given = byName(fields, value);
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    List<String> missing = new ArrayList<>();
    fields.forEach(
        (name, codec) -> {
          Expr field = given.get(name);
          if (field != null) {
            json.set(name, json(codec, field));
          } else if (given.keySet().stream()
              .noneMatch(
                  other ->
                      !fields.containsKey(other)
                          && meant(other, fields).equals(Optional.of(name)))) {
            missing.add(name + " (" + shortType(codec.type()) + ")");
          }
        });
    given.forEach(
        (name, field) -> {
          if (!fields.containsKey(name)) {
            problems.add(
                field
                    .at()
                    .errorAtKey(
                        "unknown argument" + Spelling.hint(name, fields.keySet(), "arguments")));
          }
        });
    if (!missing.isEmpty()) {
      throw value.at().error("lacks " + String.join(", ", missing));
    }
    if (variables != null) {
      return json;
    }
    ArrayNode positional = JsonNodeFactory.instance.arrayNode();
    json.forEach(positional::add);
    return positional;
  }

  private static Optional<String> meant(String name, Map<String, Shaped<?>> fields) {
    return Spelling.nearest(name, fields.keySet());
  }

  private static Map<String, Expr> byName(Map<String, Shaped<?>> fields, Expr value) {
    if (value instanceof Expr.Fields map) {
      return map.fields();
    } else if (isBlank(value)) {
      return Map.of();
    }
    String names =
        fields.isEmpty() ? "none" : fields.size() + ": " + String.join(", ", fields.keySet());
    if (!(value instanceof Expr.Items list)) {
      throw value.at().error("must be a map by name, or a list; it takes " + names);
    } else if (list.items().size() != fields.size()) {
      throw value.at().error("has " + list.items().size() + " values, but takes " + names);
    }
    Map<String, Expr> named = new HashMap<>();
    fields.keySet().forEach(name -> named.put(name, list.items().get(named.size())));
    return named;
  }

  private JsonNode plain(String type, Expr value) {
    if (value instanceof Expr.Fields map && type.startsWith("bytes")) {
      return TextNode.valueOf(spelledBytes(type, map).toHex());
    }
    if (!(value instanceof Expr.Scalar scalar)) {
      throw new IllegalArgumentException("must be " + example(type));
    }
    String text = scalar.text();
    if (type.matches("u?int\\d*")) {
      return BigIntegerNode.valueOf(Amounts.parse(text));
    } else if (type.equals("bool") && text.matches("(?i)true|false")) {
      return BooleanNode.valueOf(Boolean.parseBoolean(text));
    } else if (!text.startsWith("0x") && type.equals("address")) {
      throw new IllegalArgumentException("must be " + example(type));
    } else if (type.startsWith("bytes") && !text.startsWith("0x")) {
      throw new IllegalArgumentException("must be " + example(type));
    }
    return TextNode.valueOf(text);
  }

  private Bytes spelledBytes(String type, Expr.Fields map) {
    Expr text = map.fields().get("text");
    Expr hashed = map.fields().get("keccak");
    if (map.fields().size() == 1 && hashed != null) {
      if (hashed.plain().equals("DEFAULT_ADMIN_ROLE")) {
        problems.warn(
            hashed.at().position(),
            "OpenZeppelin's DEFAULT_ADMIN_ROLE is 32 zero bytes and no hash; write {text: \"\"} for it");
      }
      return Bytes.utf8(hashed.plain()).keccak256();
    } else if (map.fields().size() != 1 || text == null) {
      throw new IllegalArgumentException("must be " + example(type));
    }
    Bytes bytes = Bytes.utf8(text.plain());
    int length = type.equals("bytes") ? 0 : Integer.parseInt(type.substring("bytes".length()));
    return bytes.concat(Bytes.of(new byte[Math.max(0, length - bytes.size())]));
  }

  private static String shortType(String type) {
    return type.startsWith("(") ? "struct" + type.substring(type.lastIndexOf(')') + 1) : type;
  }

  private static String example(String type) {
    if (type.endsWith("]")) {
      return "a list (" + shortType(type) + ")";
    } else if (type.startsWith("bytes")) {
      return type + ": hex with 0x, {text: ...} or {keccak: ...}";
    }
    return switch (type) {
      case "address" -> "an address, such as \"${deployer}\" or \"${address:Type}\"";
      case "bool" -> "true or false";
      case "string" -> "text";
      default -> "a number (" + type + ")";
    };
  }
}
