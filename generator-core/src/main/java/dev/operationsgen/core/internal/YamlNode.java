package dev.operationsgen.core.internal;

import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A YAML value together with the key that led to it, which error messages name. */
final class YamlNode implements ConfigNode {
  private static final Set<String> TRUE = Set.of("true", "yes", "on");
  private static final Set<String> FALSE = Set.of("false", "no", "off");

  private final String key;
  private final YamlValue value;
  private final Variables variables;
  private final Diagnostics diagnostics;

  YamlNode(String key, YamlValue value, Variables variables, Diagnostics diagnostics) {
    this.key = key;
    this.value = value;
    this.variables = variables;
    this.diagnostics = diagnostics;
  }

  @Override
  public Location location() {
    return value.location();
  }

  @Override
  public boolean isPresent() {
    return !(value instanceof YamlValue.Nothing);
  }

  @Override
  public boolean isMapping() {
    return value instanceof YamlValue.Mapping;
  }

  @Override
  public ConfigNode required() {
    if (!isPresent()) {
      error(key + " is required");
    }
    return this;
  }

  @Override
  public YamlNode get(String name) {
    YamlValue.Entry entry = entries().get(name);
    return child(
        "'" + name + "'", entry == null ? new YamlValue.Nothing(location()) : entry.value());
  }

  /** Returns this mapping, with the keys of another where it has none of its own. */
  YamlNode over(YamlNode defaults) {
    if (!isPresent()) {
      return defaults;
    }
    if (!isMapping() || !defaults.isMapping()) {
      return this;
    }
    Map<String, YamlValue.Entry> merged = new LinkedHashMap<>(defaults.entries());
    merged.putAll(entries());
    return child(key, new YamlValue.Mapping(location(), merged));
  }

  @Override
  public void allowKeys(List<String> keys) {
    for (Map.Entry<String, YamlValue.Entry> entry : entries().entrySet()) {
      String name = entry.getKey();
      if (!keys.contains(name) && !name.startsWith("x-")) {
        String suggestion = Diagnostics.suggestion(name, keys);
        diagnostics.error(
            entry.getValue().keyLocation(),
            "unknown key '"
                + name
                + "'"
                + (suggestion.isEmpty()
                    ? "; the keys here are " + String.join(", ", keys)
                    : suggestion));
      }
    }
  }

  @Override
  public Optional<String> text() {
    if (!(value instanceof YamlValue.Scalar scalar)) {
      expected("a single value");
      return Optional.empty();
    }
    if (scalar.text().indexOf(0xFFFD) >= 0) {
      error(key + " is not valid UTF-8; save the file as UTF-8");
      return Optional.empty();
    }
    return Optional.of(scalar.text());
  }

  @Override
  public Optional<Boolean> flag() {
    Optional<String> text = text();
    if (text.isEmpty()) {
      return Optional.empty();
    }
    String word = text.get().toLowerCase(Locale.ROOT);
    if (!TRUE.contains(word) && !FALSE.contains(word)) {
      error(key + " must be true or false, not '" + text.get() + "'");
      return Optional.empty();
    }
    return Optional.of(TRUE.contains(word));
  }

  @Override
  public Optional<String> pathText() {
    Optional<String> text = text();
    try {
      return text.isEmpty() ? text : Optional.of(variables.expand(text.get()).replace('\\', '/'));
    } catch (IllegalArgumentException e) {
      error(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  @Override
  public Optional<Path> path() {
    Optional<String> text = pathText();
    try {
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(PathText.resolve(PathText.folderOf(location().file()), text.get()));
    } catch (InvalidPathException e) {
      error(key + " is not a valid path: " + e.getReason());
      return Optional.empty();
    }
  }

  @Override
  public List<ConfigNode> items() {
    List<ConfigNode> items = new ArrayList<>();
    if (value instanceof YamlValue.Items list) {
      for (YamlValue item : list.items()) {
        items.add(child("an item of " + key, item));
      }
    } else {
      expected("a list");
    }
    return items;
  }

  @Override
  public List<ConfigNode> oneOrMore() {
    return isPresent() && !(value instanceof YamlValue.Items) ? List.of(this) : items();
  }

  @Override
  public void error(String message) {
    diagnostics.error(location(), message);
  }

  @Override
  public String fingerprint() {
    StringBuilder out = new StringBuilder();
    fingerprint(value, out);
    return out.toString();
  }

  private static void fingerprint(YamlValue value, StringBuilder out) {
    out.append('(');
    if (value instanceof YamlValue.Scalar scalar) {
      out.append(scalar.text().length()).append('=').append(scalar.text());
    } else if (value instanceof YamlValue.Items list) {
      out.append('-');
      for (YamlValue item : list.items()) {
        fingerprint(item, out);
      }
    } else if (value instanceof YamlValue.Mapping mapping) {
      for (Map.Entry<String, YamlValue.Entry> entry : mapping.entries().entrySet()) {
        if (!entry.getKey().startsWith("x-")) {
          fingerprint(entry.getValue().value(), out.append(entry.getKey()));
        }
      }
    }
    out.append(')');
  }

  private Map<String, YamlValue.Entry> entries() {
    if (value instanceof YamlValue.Mapping mapping) {
      return mapping.entries();
    }
    expected("a mapping of keys to values");
    return Map.of();
  }

  private void expected(String shape) {
    if (isPresent()) {
      error(key + " must be " + shape);
    }
  }

  private YamlNode child(String name, YamlValue child) {
    return new YamlNode(name, child, variables, diagnostics);
  }
}
