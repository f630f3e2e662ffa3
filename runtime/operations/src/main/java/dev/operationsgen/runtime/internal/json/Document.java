package dev.operationsgen.runtime.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A JSON or YAML file whose values know their line, so that every error can name it. */
public final class Document {
  private static final Pattern PRIVATE_KEY = Pattern.compile("\\p{XDigit}{64}");
  private final String name;
  private final JsonNode root;
  private final Function<String, @Nullable Spot> spots;

  /**
   * Where a value stands.
   *
   * @param key the value's own position, unless it is a field
   * @param spelling a YAML scalar as it was written
   */
  record Spot(Position key, Position value, @Nullable String spelling) {}

  Document(String name, JsonNode root, Function<String, @Nullable Spot> spots) {
    this.name = name;
    this.root = root;
    this.spots = spots;
  }

  /** Reads a file as JSON if its name says so, else as YAML. */
  public static Document read(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".json")
        ? readJson(file)
        : parseYaml(file.toString(), text(file));
  }

  public static Document parseYaml(String name, String text) {
    return YamlTree.parse(name, text);
  }

  public static Document readJson(Path file) {
    return parseJson(file.toString(), text(file));
  }

  /** Parses JSON; an empty text has a missing root. */
  public static Document parseJson(String name, String text) {
    int broken = text.indexOf(TextFiles.BROKEN);
    if (broken >= 0) {
      throw new InvalidFileException(
          name
              + ":"
              + text.substring(0, broken + 1).lines().count()
              + ": not valid UTF-8; save the file as UTF-8");
    }
    try {
      return new Document(
          name, StoredValues.MAPPER.readTree(text), pointer -> spotInJson(name, text, pointer));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new InvalidFileException(
          name
              + (at == null ? "" : ":" + at.getLineNr() + ":" + at.getColumnNr())
              + ": invalid JSON: "
              + e.getOriginalMessage()
                  .replaceAll("(?s) \\((start marker|for \\w+ starting|bound as).*", ""));
    }
  }

  private static String text(Path file) {
    try {
      return TextFiles.read(file);
    } catch (IOException e) {
      throw Fault.at(Position.of(file), "cannot read it: " + DurableFiles.cause(e));
    }
  }

  private static @Nullable Spot spotInJson(String name, String text, String pointer) {
    try (JsonParser json = StoredValues.MAPPER.createParser(text)) {
      while (json.nextToken() != null) {
        if (json.getParsingContext().pathAsPointer().toString().equals(pointer)) {
          JsonLocation token = json.currentTokenLocation();
          Position at = new Position(name, token.getLineNr(), token.getColumnNr());
          return new Spot(at, at, null);
        }
      }
      return null;
    } catch (IOException e) {
      return null;
    }
  }

  public Value root() {
    return new Value(root, JsonPointer.empty(), "");
  }

  /** One value. Every accessor throws {@link InvalidFileException} if it does not fit. */
  public final class Value {
    private final JsonNode json;
    private final JsonPointer pointer;
    private final String path;

    private Value(JsonNode json, JsonPointer pointer, String path) {
      this.json = json;
      this.pointer = pointer;
      this.path = path;
    }

    public JsonNode json() {
      return json;
    }

    public boolean isPresent() {
      return !json.isMissingNode() && !json.isNull();
    }

    public Optional<Value> optional() {
      return isPresent() ? Optional.of(this) : Optional.empty();
    }

    public boolean has(String key) {
      return get(key).isPresent();
    }

    /** Returns a field, which may be absent. As in Go, its name matches in any case. */
    public Value get(String key) {
      require(json.isObject(), "an object");
      List<String> matches =
          json.properties().stream().map(Map.Entry::getKey).filter(key::equalsIgnoreCase).toList();
      if (matches.size() > 1) {
        throw error("it has both '" + matches.get(0) + "' and '" + matches.get(1) + "'");
      }
      return field(matches.isEmpty() ? key : matches.get(0));
    }

    public Map<String, Value> fields() {
      require(json.isObject(), "an object");
      Map<String, Value> fields = new LinkedHashMap<>();
      json.fieldNames().forEachRemaining(key -> fields.put(key, field(key)));
      return fields;
    }

    /** Returns the fields other than those listed. */
    public Map<String, Value> fieldsExcept(String... keys) {
      Map<String, Value> others = fields();
      others.keySet().removeIf(key -> Arrays.stream(keys).anyMatch(key::equalsIgnoreCase));
      return others;
    }

    /** Refuses a field that is not listed, and so would be lost or ignored. */
    public Value only(String... keys) {
      for (Value unknown : fieldsExcept(keys).values()) {
        throw unknown.errorAtKey("unknown field; the fields here are " + String.join(", ", keys));
      }
      return this;
    }

    public List<Value> items() {
      require(json.isArray(), "a list");
      return IntStream.range(0, json.size()).mapToObj(this::item).toList();
    }

    /** Returns the items of a list that Go writes as null when it is empty. */
    public List<Value> itemsOrNone() {
      return isPresent() ? items() : List.of();
    }

    public String text() {
      require(json.isTextual(), "text");
      return json.asText();
    }

    public String textOr(String absent) {
      return isPresent() ? text() : absent;
    }

    public boolean flag() {
      require(json.isBoolean(), "true or false");
      return json.asBoolean();
    }

    /** Returns a whole number from 0 up to, but without, 2 to the power of {@code bits}. */
    public BigInteger unsigned(int bits) {
      require(json.isIntegralNumber(), "a whole number");
      if (json.bigIntegerValue().signum() < 0 || json.bigIntegerValue().bitLength() > bits) {
        throw error("is outside uint" + bits);
      }
      return json.bigIntegerValue();
    }

    public <T> T parsed(Function<String, T> parser) {
      String text = text();
      return checked(() -> parser.apply(text));
    }

    /** Runs a constructor, and reports what it rejects at this value. */
    public <T> T checked(Supplier<T> constructor) {
      try {
        return constructor.get();
      } catch (IllegalArgumentException | ArithmeticException e) {
        throw error(String.valueOf(e.getMessage()));
      }
    }

    public <T> T as(Class<T> type) {
      return as(type, StoredValues.MAPPER);
    }

    public <T> T as(Class<T> type, ObjectMapper mapper) {
      require(isPresent(), "a value");
      try {
        return mapper.treeToValue(json, type);
      } catch (JsonMappingException e) {
        Value at = this;
        for (JsonMappingException.Reference step : e.getPath()) {
          at =
              step.getFieldName() == null
                  ? at.item(Math.max(0, step.getIndex()))
                  : at.field(step.getFieldName());
        }
        throw at.error(Mismatches.explain(e));
      } catch (JsonProcessingException e) {
        throw error(e.getOriginalMessage());
      }
    }

    public InvalidFileException error(String message) {
      return errorAt(position(), message);
    }

    /** Like {@link #error}, for a field whose name is at fault. */
    public InvalidFileException errorAtKey(String message) {
      return errorAt(spot().key(), message);
    }

    private InvalidFileException errorAt(Position position, String message) {
      String text = (path.isEmpty() ? "" : path + ": ") + message;
      return Fault.of(name + ":" + spot().key().line() + ": " + text, position, text);
    }

    /** Returns where a scalar starts, and for all else where its name does. */
    public Position position() {
      return json.isValueNode() && isPresent() ? spot().value() : spot().key();
    }

    public Position keyPosition() {
      return spot().key();
    }

    /** Returns a scalar as it was written, such as {@code 1_000} or {@code 1.10}. */
    public String spelling() {
      return Objects.requireNonNullElse(spot().spelling(), json.asText());
    }

    private Spot spot() {
      for (JsonPointer at = pointer; at != null; at = at.head()) {
        Spot spot = spots.apply(at.toString());
        if (spot != null) {
          return spot;
        }
      }
      Position start = new Position(name, 1, 1);
      return new Spot(start, start, null);
    }

    private void require(boolean holds, String expected) {
      if (!holds) {
        throw error(isPresent() ? "must be " + expected : "is missing; it must be " + expected);
      }
    }

    private Value field(String key) {
      // A private key may have been pasted where a name belongs.
      String shown = PRIVATE_KEY.matcher(key).replaceAll("...");
      return new Value(
          json.path(key), pointer.appendProperty(key), path.isEmpty() ? shown : path + "." + shown);
    }

    private Value item(int index) {
      return new Value(
          json.isArray() ? json.path(index) : MissingNode.getInstance(),
          pointer.appendIndex(index),
          path + "[" + index + "]");
    }
  }
}
