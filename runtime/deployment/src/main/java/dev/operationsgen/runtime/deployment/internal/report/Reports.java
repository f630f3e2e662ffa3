package dev.operationsgen.runtime.deployment.internal.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.input.Problem;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** What the JSON of all reports has in common. Its keys are promised to users. */
public final class Reports {
  private static final int VERSION = 1;

  private Reports() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Puts the version and the command in front of a report, and adds the lists that it lacks. */
  public static String text(String command, boolean ok, ObjectNode report) {
    ObjectNode json = object().put("version", VERSION).put("command", command).put("ok", ok);
    json.setAll(report);
    List.of("warnings", "errors", "diagnostics").forEach(json::withArrayProperty);
    try {
      return StoredValues.MAPPER
          .writerWithDefaultPrettyPrinter()
          .with(JsonWriteFeature.ESCAPE_NON_ASCII)
          .writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ObjectNode strings(ObjectNode json, String key, Collection<?> values) {
    ArrayNode array = json.putArray(key);
    values.forEach(value -> array.add(value.toString()));
    return json;
  }

  public static <T> ObjectNode objects(
      ObjectNode json, String key, Collection<T> values, Function<T, JsonNode> form) {
    json.putArray(key).addAll(values.stream().map(form).toList());
    return json;
  }

  public static JsonNode diagnostic(Problem problem) {
    return object()
        .put("severity", problem.isError() ? "error" : "warning")
        .put("file", problem.position().file())
        .put("line", problem.position().line())
        .put("column", problem.position().column())
        .put("message", problem.message());
  }

  public static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
