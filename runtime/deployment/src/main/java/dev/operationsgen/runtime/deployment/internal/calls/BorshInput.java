package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.BorshStruct;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Turns what a pipeline has written into values of Borsh types. */
public record BorshInput(UnaryOperator<String> variables) {
  public PublicKey address(Expr value) {
    return read(BorshCodec.publicKey(), value);
  }

  /** Throws at the part that does not fit. */
  <T> T read(BorshCodec<T> codec, Expr value) {
    JsonNode json = json(value);
    return read(
        codec,
        value,
        json.isNull() && codec instanceof BorshStruct
            ? JsonNodeFactory.instance.objectNode()
            : json);
  }

  /** Returns a value with the fields that are written in the place of its own. */
  <T> T over(T value, BorshCodec<T> codec, Expr fields) {
    return read(codec, fields, merged(CodedJson.write(codec, value), json(fields), codec));
  }

  private static JsonNode merged(JsonNode actual, JsonNode written, BorshCodec<?> codec) {
    return codec instanceof BorshStruct && written instanceof ObjectNode fields
        ? ((ObjectNode) actual).setAll(fields)
        : written;
  }

  /** Checks some fields of a struct, or the whole of any other value. */
  void checkSome(BorshCodec<?> codec, Expr value) {
    Map<String, BorshCodec<?>> parts = CodedJson.fieldsOf(codec);
    if (parts.isEmpty() || !(value instanceof Expr.Fields map)) {
      read(codec, value);
      return;
    }
    map.fields()
        .forEach(
            (name, field) -> {
              BorshCodec<?> part = parts.get(name);
              if (part == null) {
                throw field
                    .at()
                    .errorAtKey("unknown field" + Spelling.hint(name, parts.keySet(), "fields"));
              }
              read(part, field);
            });
  }

  private JsonNode json(Expr value) {
    return value.toJson(
        leaf -> {
          if (leaf instanceof Expr.Wrong) {
            throw new Problems.Gathered();
          }
          Expr.Scalar scalar =
              leaf instanceof Expr.Late late
                  ? late.at().checked(() -> late.resolve(variables))
                  : (Expr.Scalar) leaf;
          return scalar.isBlank() ? NullNode.getInstance() : TextNode.valueOf(scalar.text());
        });
  }

  private static <T> T read(BorshCodec<T> codec, Expr value, JsonNode json) {
    try {
      return CodedJson.read(codec, json, Amounts::parseOnSolana);
    } catch (BadValue e) {
      Expr at = value;
      for (Object step : e.path()) {
        Expr inner =
            at instanceof Expr.Fields map
                ? map.fields().get(step.toString())
                : at instanceof Expr.Items list && step instanceof Integer index
                    ? list.items().get(index)
                    : null;
        at = Objects.requireNonNullElse(inner, at);
      }
      throw at.at().error(e.problem());
    }
  }
}
