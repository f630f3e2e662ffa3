package dev.operationsgen.core.internal;

import dev.operationsgen.core.Location;
import java.util.List;
import java.util.Map;

/** A parsed YAML value. Scalars stay text: their meaning depends on the key that holds them. */
sealed interface YamlValue {
  Location location();

  record Nothing(Location location) implements YamlValue {}

  record Scalar(Location location, String text) implements YamlValue {}

  record Items(Location location, List<YamlValue> items) implements YamlValue {}

  record Mapping(Location location, Map<String, Entry> entries) implements YamlValue {}

  record Entry(Location keyLocation, YamlValue value) {}
}
