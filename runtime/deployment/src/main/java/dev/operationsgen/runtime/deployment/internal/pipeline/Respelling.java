package dev.operationsgen.runtime.deployment.internal.pipeline;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.internal.json.Mismatches;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Only a config's type shows that {@code 1e18} is meant as a number, or {@code 2024_01} as a text,
 * and it shows it by refusing the other. All items of a list have one type, so they change
 * together.
 */
final class Respelling {
  private static final Pattern WANTS_NO_TEXT =
      Pattern.compile("a whole number|needs true or false");

  private final JsonNode written;
  private final Map<List<String>, JsonMappingException> refusals = new HashMap<>();

  /** Takes the config with each scalar as the text that was written. */
  Respelling(JsonNode written) {
    this.written = written;
  }

  /** Returns what is worth another try, which is nothing the second time at one place. */
  Optional<JsonNode> after(JsonMappingException refusal, JsonNode json) {
    List<String> place = placeOf(refusal);
    if (refusals.putIfAbsent(place, refusal) != null) {
      return Optional.empty();
    }
    return Optional.of(
        respell(json, written, place, WANTS_NO_TEXT.matcher(Mismatches.explain(refusal)).find()));
  }

  JsonMappingException firstAt(JsonMappingException refusal) {
    JsonMappingException first = refusals.getOrDefault(placeOf(refusal), refusal);
    return first.getPathReference().equals(refusal.getPathReference()) ? first : refusal;
  }

  /** The items of a list all have the empty name. */
  private static List<String> placeOf(JsonMappingException refusal) {
    return refusal.getPath().stream()
        .map(step -> Objects.requireNonNullElse(step.getFieldName(), ""))
        .toList();
  }

  private static JsonNode respell(
      JsonNode json, JsonNode text, List<String> place, boolean wantsNoText) {
    if (place.isEmpty()) {
      return !json.isValueNode() || json.isNull()
          ? json
          : wantsNoText ? valueOf(text.asText()).orElse(json) : text;
    }
    List<String> rest = place.subList(1, place.size());
    String field = place.get(0);
    if (json.isArray()) {
      ArrayNode items = JsonNodeFactory.instance.arrayNode();
      json.forEach(item -> items.add(respell(item, text.path(items.size()), rest, wantsNoText)));
      return items;
    } else if (json.has(field)) {
      ObjectNode copy = JsonNodeFactory.instance.objectNode().setAll((ObjectNode) json);
      return copy.set(field, respell(json.get(field), text.path(field), rest, wantsNoText));
    }
    return json;
  }

  private static Optional<JsonNode> valueOf(String text) {
    try {
      return Optional.of(
          text.matches("(?i)true|false")
              ? BooleanNode.valueOf(Boolean.parseBoolean(text))
              : BigIntegerNode.valueOf(Amounts.parse(text)));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
