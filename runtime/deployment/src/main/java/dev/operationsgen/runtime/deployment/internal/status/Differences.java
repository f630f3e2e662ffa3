package dev.operationsgen.runtime.deployment.internal.status;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says where two configs differ. */
final class Differences {
  private static final int LONGEST = 200;

  private Differences() {}

  static Optional<String> first(JsonNode recorded, JsonNode now) {
    return first("", recorded, now);
  }

  private static Optional<String> first(String path, JsonNode recorded, JsonNode now) {
    if (StoredValues.canonical(recorded).equals(StoredValues.canonical(now))) {
      return Optional.empty();
    }
    Stream<Optional<String>> inner = Stream.empty();
    if (recorded.isArray() && now.isArray()) {
      inner =
          IntStream.range(0, Math.max(recorded.size(), now.size()))
              .mapToObj(i -> first(path + "[" + i + "]", recorded.path(i), now.path(i)));
    } else if (recorded.isObject() && now.isObject()) {
      inner =
          Stream.concat(recorded.properties().stream(), now.properties().stream())
              .map(Map.Entry::getKey)
              .map(
                  key ->
                      first(
                          path.isEmpty() ? key : path + "." + key,
                          recorded.path(key),
                          now.path(key)));
    }
    return inner
        .flatMap(Optional::stream)
        .findFirst()
        .or(
            () ->
                Optional.of(
                    (path.isEmpty() ? "it" : path)
                        + " was "
                        + shown(recorded)
                        + " and is "
                        + shown(now)));
  }

  private static String shown(JsonNode value) {
    return value.isMissingNode() ? "absent" : Printable.shortened(value.toString(), LONGEST);
  }
}
