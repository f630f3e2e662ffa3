package dev.operationsgen.java.internal;

import dev.operationsgen.core.Location;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * A JSON value with its position.
 *
 * @param value a map, a list, a {@link String}, or a {@link Literal}
 */
public record Json(Object value, Location location) {
  /** A number, a boolean or null, as it was written. */
  public record Literal(String text) {}

  private static final Literal NULL = new Literal("null");

  public static Json absent(Location location) {
    return new Json(NULL, location);
  }

  public boolean isPresent() {
    return !(value instanceof Literal literal && literal.text().equals("null"));
  }

  public boolean isText() {
    return value instanceof String;
  }

  public boolean isObject() {
    return value instanceof Map;
  }

  public boolean isArray() {
    return value instanceof List;
  }

  public boolean isTrue() {
    return value instanceof Literal literal && literal.text().equals("true");
  }

  public String textOr(String fallback) {
    return value instanceof String text ? text : fallback;
  }

  @SuppressWarnings("unchecked") // JsonInput puts nothing else there.
  public Map<String, Json> fields() {
    return isObject() ? (Map<String, Json>) value : Map.of();
  }

  @SuppressWarnings("unchecked") // JsonInput puts nothing else there.
  public List<Json> items() {
    return isArray() ? (List<Json>) value : List.of();
  }

  public Json get(String key) {
    Json field = fields().get(key);
    return field == null ? absent(location) : field;
  }

  /** Appends the value with no white space, in ASCII. */
  public void writeTo(StringBuilder out) {
    if (value instanceof String text) {
      quote(text, out);
    } else if (value instanceof Literal literal) {
      out.append(literal.text());
    } else {
      out.append(isArray() ? '[' : '{');
      int start = out.length();
      for (Json item : items()) {
        item.writeTo(out.length() > start ? out.append(',') : out);
      }
      for (Map.Entry<String, Json> field : fields().entrySet()) {
        quote(field.getKey(), out.length() > start ? out.append(',') : out);
        field.getValue().writeTo(out.append(':'));
      }
      out.append(isArray() ? ']' : '}');
    }
  }

  public static void quote(String text, StringBuilder out) {
    out.append('"');
    int plain = 0;
    char[] chars = text.toCharArray();
    while (plain < chars.length
        && chars[plain] >= ' '
        && chars[plain] <= '~'
        && chars[plain] != '"'
        && chars[plain] != '\\') {
      plain++;
    }
    out.append(text.substring(0, plain));
    for (int i = plain; i < chars.length; i++) {
      char c = chars[i];
      if (c == '"' || c == '\\') {
        out.append('\\').append(c);
      } else if (c < ' ' || c > '~') {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
