package dev.operationsgen.runtime.deployment.internal.input;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A value of a pipeline, with all variables put in that need no chain. */
public sealed interface Expr {
  /** Returns where it is written, for errors. */
  Document.Value at();

  /** Text, a number, a boolean, or a blank. */
  record Scalar(Document.Value at, JsonNode json, String text) implements Expr {
    public static Scalar of(Document.Value at, String text) {
      return new Scalar(at, TextNode.valueOf(text), text);
    }

    public boolean isBlank() {
      return json.isNull() || json.isMissingNode();
    }
  }

  /** A text with variables that a chain gives, such as an address. */
  record Late(Document.Value at, List<Part> parts) implements Expr {
    public Scalar resolve(UnaryOperator<String> variables) {
      return Scalar.of(
          at,
          parts.stream()
              .map(part -> part.isVariable() ? variables.apply(part.text()) : part.text())
              .collect(joining()));
    }

    public String source() {
      return resolve(name -> "${" + name + "}").text();
    }
  }

  /** A value whose error has been gathered already. */
  record Wrong(Document.Value at) implements Expr {}

  record Part(String text, boolean isVariable) {}

  record Items(Document.Value at, List<Expr> items) implements Expr {}

  record Fields(Document.Value at, Map<String, Expr> fields) implements Expr {}

  /** Returns its JSON, with each scalar in the form that a function gives. */
  default JsonNode toJson(Function<Expr, JsonNode> leaf) {
    if (this instanceof Items list) {
      ArrayNode json = JsonNodeFactory.instance.arrayNode();
      list.items().forEach(item -> json.add(item.toJson(leaf)));
      return json;
    } else if (this instanceof Fields map) {
      ObjectNode json = JsonNodeFactory.instance.objectNode();
      map.fields().forEach((name, field) -> json.set(name, field.toJson(leaf)));
      return json;
    }
    return leaf.apply(this);
  }

  /** Returns a form that is the same however its numbers and hex are spelled. It is stored. */
  default JsonNode normalized() {
    return StoredValues.sorted(toJson(Expr::normalizedLeaf));
  }

  private static JsonNode normalizedLeaf(Expr leaf) {
    if (leaf instanceof Late late) {
      return JsonNodeFactory.instance.objectNode().put("variables", late.source());
    }
    if (!(leaf instanceof Scalar scalar) || scalar.isBlank()) {
      return NullNode.getInstance();
    }
    String text = scalar.text();
    return TextNode.valueOf(
        text.matches("0x\\p{XDigit}*") || scalar.json().isBoolean()
            ? text.toLowerCase(Locale.ROOT)
            // An underscore that does not set off thousands is part of a label, such as a date.
            : Amounts.whole(text)
                .filter(number -> !text.matches(".*_(?!\\d{3}(?!\\d)).*"))
                .map(BigInteger::toString)
                .orElse(text));
  }

  default Stream<Late> lates() {
    if (this instanceof Items list) {
      return list.items().stream().flatMap(Expr::lates);
    } else if (this instanceof Fields map) {
      return map.fields().values().stream().flatMap(Expr::lates);
    }
    return this instanceof Late late ? Stream.of(late) : Stream.empty();
  }

  /** Returns the text of a scalar that needs no chain. */
  default String plain() {
    if (this instanceof Scalar scalar && !scalar.isBlank()) {
      return scalar.text();
    }
    if (this instanceof Wrong) {
      throw new Problems.Gathered();
    }
    throw at().error(
            this instanceof Late late
                ? late.source() + " is not known before the step runs, so it cannot stand here"
                : "must be text");
  }

  /** Returns the items of a list, or else itself. */
  default List<Expr> oneOrMany() {
    return this instanceof Items list ? list.items() : List.of(this);
  }
}
