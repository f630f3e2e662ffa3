package dev.operationsgen.runtime.proposals;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** The checksum with which Safe's Transaction Builder notices an edited file. */
final class SafeChecksum {
  private SafeChecksum() {}

  static Bytes of(JsonNode file) {
    JsonNode hashed = file.deepCopy();
    hashed.withObjectProperty("meta").putNull("name").remove("checksum");
    return Bytes.utf8(serialise(hashed)).keccak256();
  }

  static String serialise(JsonNode json) {
    if (json.isArray()) {
      return StoredValues.items(json).map(SafeChecksum::serialise).collect(joining(",", "[", "]"));
    }
    if (json.isObject()) {
      List<String> keys = json.properties().stream().map(Map.Entry::getKey).sorted().toList();
      return keys.stream().map(SafeChecksum::quote).collect(joining(",", "{[", "]"))
          + keys.stream().map(key -> serialise(json.get(key)) + ",").collect(joining("", "", "}"));
    }
    return json.isTextual() ? quote(json.asText()) : json.toString();
  }

  /** As JavaScript's {@code JSON.stringify}, whose escapes differ from Jackson's in their case. */
  private static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              int known = "\"\\\b\f\n\r\t".indexOf(c);
              if (known >= 0) {
                out.append('\\').append("\"\\bfnrt".charAt(known));
              } else if (c < 0x20 || Character.getType(c) == Character.SURROGATE) {
                out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
              } else {
                out.appendCodePoint(c);
              }
            });
    return out.append('"').toString();
  }
}
