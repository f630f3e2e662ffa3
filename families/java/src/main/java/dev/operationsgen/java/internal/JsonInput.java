package dev.operationsgen.java.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Streams through JSON, so that of a large artifact only what is asked for takes memory. */
public final class JsonInput {
  private static final int KEPT_DEPTH = 2 * JsonLimits.TYPE_DEPTH + 16;
  private static final Set<String> SCRIPTS = Set.of("js", "mjs", "cjs", "ts", "mts", "cts");
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          // As people edit JSON, and as they paste it from JavaScript.
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(JsonLimits.DEPTH)
                  .maxStringLength(JsonLimits.STRING_CHARS)
                  .build())
          .build();

  /** Reads from the first token on. */
  public interface Reading<T> {
    T from(JsonInput json) throws IOException, BadInput;
  }

  private final JsonParser parser;
  private final Location origin;
  private int kept;

  /** JSON inside a string has the string's position throughout. */
  private JsonInput(JsonParser parser, Location origin) {
    this.parser = parser;
    this.origin = origin;
  }

  public static <T> T read(Path file, Inputs inputs, Location askedAt, Reading<T> reading)
      throws BadInput {
    try (JsonParser parser =
        isScript(file)
            ? FACTORY.createParser(
                Script.literalIn(inputs.read(file, JsonLimits.SCRIPT_BYTES), file))
            : FACTORY.createParser(inputs.open(file, JsonLimits.BYTES))) {
      return new JsonInput(parser, Location.of(file)).run(reading);
    } catch (IOException e) {
      throw new BadInput(askedAt, "cannot read " + Location.of(file) + ": " + e.getMessage());
    }
  }

  public static boolean isScript(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return SCRIPTS.contains(name.substring(name.lastIndexOf('.') + 1));
  }

  public static <T> T readString(Json string, Reading<T> reading) throws BadInput {
    try (JsonParser parser = FACTORY.createParser(string.textOr(""))) {
      return new JsonInput(parser, string.location()).run(reading);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private <T> T run(Reading<T> reading) throws IOException, BadInput {
    try {
      if (parser.nextToken() == null) {
        throw new BadInput(location(parser.currentLocation()), "invalid JSON: it is empty");
      }
      return reading.from(this);
    } catch (JsonProcessingException e) {
      throw new BadInput(
          location(e.getLocation() == null ? parser.currentLocation() : e.getLocation()),
          JsonWords.of(e));
    }
  }

  public boolean isArray() {
    return parser.hasToken(JsonToken.START_ARRAY);
  }

  public boolean isObject() {
    return parser.hasToken(JsonToken.START_OBJECT);
  }

  /**
   * Moves to the first value of an object and returns its key; passes over anything but an object.
   */
  public @Nullable String firstKey() throws IOException {
    if (!isObject()) {
      skip();
      return null;
    }
    return nextKey();
  }

  public @Nullable String nextKey() throws IOException {
    String key = parser.nextFieldName();
    if (key != null) {
      parser.nextToken();
    }
    return key;
  }

  public void skip() throws IOException {
    parser.skipChildren();
  }

  /** Moves to the next item of a list, and returns whether there is one. */
  public boolean nextItem() throws IOException {
    return parser.nextToken() != JsonToken.END_ARRAY;
  }

  /** Returns a string, and passes over any other value. */
  public String text() throws IOException {
    String text = parser.hasToken(JsonToken.VALUE_STRING) ? parser.getText() : "";
    skip();
    return text;
  }

  public void requireEnd() throws IOException, BadInput {
    if (parser.nextToken() != null) {
      throw new BadInput(location(), "invalid JSON: more follows after the end of the value");
    }
  }

  public Json value() throws IOException, BadInput {
    return value(0);
  }

  private Json value(int depth) throws IOException, BadInput {
    Location location = location();
    if (depth > KEPT_DEPTH) {
      throw new BadInput(
          location,
          "its types are nested deeper than the limit of " + JsonLimits.TYPE_DEPTH + " levels");
    }
    if (++kept > JsonLimits.VALUES) {
      throw new BadInput(
          location,
          "its entries and their documentation pass the limit of "
              + JsonLimits.VALUES
              + " JSON values");
    }
    if (isArray()) {
      List<Json> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(depth + 1));
      }
      return new Json(items, location);
    }
    if (isObject()) {
      Map<String, Json> fields = new LinkedHashMap<>();
      for (String key = nextKey(); key != null; key = nextKey()) {
        kept += key.length() / 32;
        Json field = value(depth + 1);
        if (fields.put(key, field) != null) {
          throw new BadInput(field.location(), "duplicate key '" + key + "'");
        }
      }
      return new Json(fields, location);
    }
    String text = parser.getText();
    kept += depth == 0 ? 0 : text.length() / 32;
    return new Json(
        parser.hasToken(JsonToken.VALUE_STRING) ? text : new Json.Literal(text), location);
  }

  public Location location() {
    return location(parser.currentTokenLocation());
  }

  private Location location(JsonLocation at) {
    return origin.line() > 0
        ? origin
        : new Location(origin.file(), Math.max(1, at.getLineNr()), Math.max(1, at.getColumnNr()));
  }
}
