package dev.operationsgen.runtime.deployment.internal.pipeline;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.internal.StrictJson;
import dev.operationsgen.runtime.deployment.internal.calls.ClassPath;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.internal.json.Mismatches;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A user's changeset, and how its config is read. */
public final class ChangesetClass {
  private final Constructor<?> constructor;
  private final JavaType configType;
  private final ObjectMapper mapper;

  ChangesetClass(Constructor<?> constructor, ObjectMapper mapper) {
    this.constructor = constructor;
    this.mapper = mapper;
    JavaType own = mapper.constructType(constructor.getDeclaringClass());
    JavaType[] parameters = own.findTypeParameters(Changeset.class);
    this.configType = parameters.length == 0 ? mapper.constructType(Object.class) : parameters[0];
  }

  /** Returns {@link Changeset#loadConfig}'s mapper, which here also takes a chain's name. */
  static ObjectMapper mapperFor(EnvironmentFile environment) {
    JsonDeserializer<ChainSelector> byName =
        new JsonDeserializer<>() {
          @Override
          public ChainSelector deserialize(JsonParser json, DeserializationContext context)
              throws IOException {
            String word = json.getText();
            if (environment.chain(word).isPresent()) {
              return environment.chain(word).get().selector();
            } else if (!word.matches("[1-9]\\d*") || new BigInteger(word).bitLength() > 64) {
              throw JsonMappingException.from(json, environment.noSuchChain(word));
            }
            return ChainSelector.of(word);
          }
        };
    ObjectMapper mapper = StrictJson.MAPPER.copy();
    // A text has to be what was written, and not what the number that it looks like prints as.
    Stream.of(CoercionInputShape.Integer, CoercionInputShape.Float, CoercionInputShape.Boolean)
        .forEach(
            shape ->
                mapper
                    .coercionConfigFor(LogicalType.Textual)
                    .setCoercion(shape, CoercionAction.Fail));
    return mapper.registerModule(
        new SimpleModule("chains").addDeserializer(ChainSelector.class, byName));
  }

  public String name() {
    return constructor.getName();
  }

  @SuppressWarnings("unchecked") // It is given only configs of the type that it declares.
  public Changeset<Object> create() {
    return (Changeset<Object>) ClassPath.create(constructor);
  }

  /** Throws {@link InvalidFileException} at the value that does not fit. */
  @SuppressWarnings("NullAway") // Null only as the value of Void.
  public Object read(Expr config, UnaryOperator<String> variables) {
    Function<Expr, Expr.Scalar> scalar =
        leaf ->
            leaf instanceof Expr.Late late
                ? late.at().checked(() -> late.resolve(variables))
                : (Expr.Scalar) leaf;
    JsonNode json =
        config.toJson(scalar.andThen(it -> it.isBlank() ? NullNode.getInstance() : it.json()));
    if (configType.hasRawClass(Void.class)) {
      if (!json.isEmpty() || (json.isValueNode() && !json.isNull())) {
        throw config.at().error(name() + " takes no config");
      }
      return null;
    }
    json = json.isNull() ? mapper.createObjectNode() : json;
    Respelling respelling =
        new Respelling(config.toJson(scalar.andThen(it -> TextNode.valueOf(it.text()))));
    while (true) {
      try {
        return mapper.treeToValue(json, configType);
      } catch (JsonMappingException e) {
        json = respelling.after(e, json).orElseThrow(() -> errorIn(config, respelling.firstAt(e)));
      } catch (JsonProcessingException e) {
        throw config.at().error(e.getOriginalMessage());
      }
    }
  }

  private static InvalidFileException errorIn(Expr config, JsonMappingException e) {
    Expr at = config;
    for (JsonMappingException.Reference step : e.getPath()) {
      Expr inner = null;
      if (at instanceof Expr.Fields map) {
        inner = map.fields().get(step.getFieldName());
      } else if (at instanceof Expr.Items list
          && step.getIndex() >= 0
          && step.getIndex() < list.items().size()) {
        inner = list.items().get(step.getIndex());
      }
      if (inner == null) {
        return at.at()
            .error(
                Objects.requireNonNullElse(step.getFieldName(), "an item")
                    + " "
                    + Mismatches.explain(e));
      }
      at = inner;
    }
    if (e instanceof UnrecognizedPropertyException unknown) {
      return at.at()
          .errorAtKey(
              "unknown field"
                  + Spelling.hint(unknown.getPropertyName(), namesIn(unknown), "fields here"));
    }
    return at.at().error(Mismatches.explain(e).replace(", in plain digits", ""));
  }

  private static List<String> namesIn(UnrecognizedPropertyException e) {
    return e.getKnownPropertyIds().stream().map(String::valueOf).sorted().toList();
  }
}
