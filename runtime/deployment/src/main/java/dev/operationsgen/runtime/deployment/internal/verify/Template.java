package dev.operationsgen.runtime.deployment.internal.verify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Bytes;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Code as a compiler gives it, before libraries and immutable values are filled in. */
record Template(String hex, JsonNode linkReferences) {
  private static final Pattern LIBRARY = Pattern.compile("__.{38}");

  /** A library's own address, and each immutable value, is a push of zeros until it is deployed. */
  private static final Pattern FILLED_IN = Pattern.compile("__.{38}|(?<=^73)0{40}|(?<=7f)0{64}");

  static Template of(JsonNode bytecode) {
    return new Template(
        bytecode.path("object").asText("").replaceFirst("^0x", ""),
        bytecode.path("linkReferences"));
  }

  int size() {
    return hex.length() / 2;
  }

  /** The constructor's arguments follow it. */
  boolean begins(Bytes initCode) {
    return !hex.isEmpty() && size() <= initCode.size() && agrees(initCode, LIBRARY);
  }

  boolean isDeployedAs(Bytes code) {
    return !hex.isEmpty() && size() == code.size() && agrees(code, FILLED_IN);
  }

  private boolean agrees(Bytes code, Pattern open) {
    String actual = code.toHex().substring(2);
    int from = 0;
    for (Matcher gap = open.matcher(hex); gap.find(); from = gap.end()) {
      if (!hex.regionMatches(true, from, actual, from, gap.start() - from)) {
        return false;
      }
    }
    return hex.regionMatches(true, from, actual, from, hex.length() - from);
  }

  /** Returns each library's address in code that it matches, by file and name. */
  ObjectNode librariesIn(Bytes code) {
    ObjectNode libraries = JsonNodeFactory.instance.objectNode();
    for (Map.Entry<String, JsonNode> file : linkReferences.properties()) {
      for (Map.Entry<String, JsonNode> library : file.getValue().properties()) {
        int start = library.getValue().path(0).path("start").asInt(-1);
        if (start >= 0 && start + 20 <= code.size()) {
          libraries
              .withObjectProperty(file.getKey())
              .put(library.getKey(), code.slice(start, start + 20).toHex());
        }
      }
    }
    return libraries;
  }
}
