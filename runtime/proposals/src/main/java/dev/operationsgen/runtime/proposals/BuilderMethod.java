package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.evm.internal.abi.Shaped;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Encodes a call that the Transaction Builder keeps as a method and the texts of its form. What the
 * app would pad, guess at or fail on is an error here.
 */
final class BuilderMethod {
  private static final Pattern TYPE =
      Pattern.compile(
          "(address|bool|string|tuple|bytes\\d{0,2}|u?int\\d{0,3})((?:\\[\\d{0,6}]){0,8})");
  private static final int DEEPEST = 16;

  private BuilderMethod() {}

  static Bytes encode(Document.Value method, Document.Value values) {
    String name = method.get("name").text();
    if (name.equals("receive") || name.equals("fallback")) {
      return Bytes.EMPTY;
    } else if (!name.matches("[A-Za-z_$][\\w$]*")) {
      throw method.get("name").error("must be the name of a function");
    }
    List<Document.Value> inputs = method.get("inputs").itemsOrNone();
    ContractFunction<Row, Void> function =
        method.checked(
            () ->
                TextAbi.write(
                    new TypeAndVersion("Contract", "1.0.0"),
                    name + declaration(inputs, 0),
                    Access.anyone()));
    List<Shaped<?>> codecs = fieldsOf(Parameters.of(function).inputs());
    List<Object> arguments = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      String key = inputs.get(i).get("name").textOr("");
      Document.Value value = values.fields().get(key.isEmpty() ? Integer.toString(i) : key);
      Shaped<?> codec = codecs.get(i);
      if (value == null) {
        throw values.error("lacks the value of input " + (key.isEmpty() ? i : key));
      }
      boolean isStruct = codec.type().startsWith("(");
      arguments.add(value.parsed(text -> convert(codec, parse(text, codec.type()), isStruct)));
    }
    return values.checked(() -> function.encodeCall(new Row(arguments)));
  }

  private static String declaration(List<Document.Value> parameters, int depth) {
    return IntStream.range(0, parameters.size())
        .mapToObj(i -> typeOf(parameters.get(i), depth) + " " + i)
        .collect(joining(",", "(", ")"));
  }

  private static String typeOf(Document.Value parameter, int depth) {
    Matcher type = TYPE.matcher(parameter.get("type").text());
    if (!type.matches() || depth > DEEPEST) {
      throw parameter.get("type").error("is not a type that can be encoded");
    }
    String base = requireNonNull(type.group(1));
    return (base.equals("tuple")
            ? declaration(parameter.get("components").items(), depth + 1)
            : base.endsWith("int") ? base + 256 : base)
        + type.group(2);
  }

  /** Structs and lists of strings are JSON. In other lists, quotes are free. */
  private static JsonNode parse(String text, String type) {
    if (!type.endsWith("]") && !type.startsWith("(")) {
      return TextNode.valueOf(text);
    }
    boolean isJson = type.startsWith("(") || type.startsWith("string");
    try {
      return StoredValues.MAPPER.readTree(
          isJson ? text : text.replaceAll("[\"']", "").replaceAll("[^\\[\\],\\s]+", "\"$0\""));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("must be a list in [ ], for " + type, e);
    }
  }

  private static List<Shaped<?>> fieldsOf(Shaped<?> tuple) {
    return List.copyOf(((Shape.Tuple) Shape.of(tuple)).fields().values());
  }

  private static Object convert(Shaped<?> codec, JsonNode json, boolean isInStruct) {
    Shape shape = Shape.of(codec);
    if (shape instanceof Shape.Plain) {
      Object value = plain(codec.type(), json, isInStruct);
      return value instanceof BigInteger number
          ? requireNonNull(Shape.read(codec, BigIntegerNode.valueOf(number)))
          : value;
    } else if (!json.isArray()) {
      throw new IllegalArgumentException("must be a list in [ ], for " + codec.type());
    } else if (shape instanceof Shape.Array array) {
      return StoredValues.items(json)
          .map(item -> convert(array.element(), item, isInStruct))
          .toList();
    }
    List<Shaped<?>> fields = fieldsOf(codec);
    if (fields.size() != json.size()) {
      throw new IllegalArgumentException("needs " + fields.size() + " values, for " + codec.type());
    }
    return new Row(
        IntStream.range(0, fields.size())
            .mapToObj(i -> convert(fields.get(i), json.get(i), true))
            .toList());
  }

  private static Object plain(String type, JsonNode json, boolean isInStruct) {
    String text = json.isValueNode() && !json.isNull() ? json.asText().strip() : "";
    if (type.equals("string") && json.isTextual()) {
      return json.asText();
    } else if (type.equals("address")) {
      return Address.of(text);
    } else if (type.startsWith("bytes") && text.startsWith("0x")) {
      return Bytes.fromHex(text);
    } else if (type.contains("int") && text.matches("-?\\d{1,78}")) {
      return new BigInteger(text);
    } else if (type.contains("int") && text.matches("0x\\p{XDigit}{1,64}")) {
      return new BigInteger(text.substring(2), 16);
    } else if (type.equals("bool")
        && text.matches("(?i)true|false|0|1")
        && !(isInStruct && json.isTextual())) {
      // In a struct the app takes any text for true, even "false".
      return text.matches("(?i)true|1");
    }
    throw new IllegalArgumentException("has a value that is not plainly a " + type);
  }
}
