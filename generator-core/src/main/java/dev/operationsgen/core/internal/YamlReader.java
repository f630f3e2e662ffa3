package dev.operationsgen.core.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Builds values from SnakeYAML's events. Its composer limits how often aliases are used, which real
 * configs exceed, rather than how far they expand.
 */
final class YamlReader {
  static final int MAX_BYTES = 8 << 20;
  private static final int MAX_DEPTH = 50;
  private static final int MAX_VALUES = 500_000;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private record Anchored(YamlValue value, int size) {}

  private final Path file;
  private final Parser parser;
  private final Diagnostics diagnostics;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;

  private YamlReader(Path file, String text, Diagnostics diagnostics) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_BYTES);
    this.file = file;
    this.parser = new ParserImpl(new StreamReader(text), options);
    this.diagnostics = diagnostics;
  }

  static Optional<YamlValue> read(Path file, String text, Diagnostics diagnostics) {
    try {
      return Optional.of(new YamlReader(file, text, diagnostics).document());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      // SnakeYAML's scanner lets these out for an escape that is cut off or out of range.
      Matcher escape = Pattern.compile("\\\\(U[1-9a-fA-F]|[xuU]\\p{XDigit}*\\z)").matcher(text);
      diagnostics.error(
          at(file, text, escape.find() ? escape.start() : 0),
          "invalid YAML: a bad escape; write a path with backslashes in single quotes");
    } catch (MarkedYAMLException e) {
      Mark mark = e.getProblemMark() != null ? e.getProblemMark() : e.getContextMark();
      // An open quote is noticed only where the file ends.
      boolean isQuote =
          String.valueOf(e.getProblem()).contains("end of stream") && e.getContextMark() != null;
      diagnostics.error(
          at(file, isQuote ? e.getContextMark() : mark), "invalid YAML: " + YamlWords.of(e));
    } catch (ReaderException e) {
      diagnostics.error(
          at(file, text, text.indexOf(e.getCodePoint())),
          String.format("invalid YAML: character U+%04X is not allowed", e.getCodePoint()));
    } catch (Refusal e) {
      diagnostics.error(at(file, e.mark), String.valueOf(e.getMessage()));
    } catch (YAMLException e) {
      diagnostics.error(new Location(file, 1, 1), "invalid YAML: " + e.getMessage());
    }
    return Optional.empty();
  }

  private YamlValue document() {
    YamlValue root = new YamlValue.Nothing(new Location(file, 1, 1));
    parser.getEvent();
    while (parser.checkEvent(Event.ID.DocumentStart)) {
      Event start = parser.getEvent();
      YamlValue next = value(0);
      parser.getEvent();
      if (root instanceof YamlValue.Nothing) {
        root = next;
      } else if (!(next instanceof YamlValue.Nothing)) {
        throw new Refusal(start, "a config is one YAML document; use 'includes' to join several");
      }
    }
    return root;
  }

  private YamlValue value(int depth) {
    Event event = parser.getEvent();
    if (depth > MAX_DEPTH) {
      throw new Refusal(event, "YAML is nested deeper than the limit of " + MAX_DEPTH + " levels");
    }
    if (event instanceof AliasEvent alias) {
      Anchored anchored = anchors.get(alias.getAnchor());
      if (anchored == null) {
        throw new Refusal(
            event,
            "no anchor &"
                + alias.getAnchor()
                + " ends before this alias; write a pattern that starts with * in quotes");
      }
      count(event, anchored.size());
      return anchored.value();
    }
    int before = values;
    count(event, 1);
    Location location = at(file, event.getStartMark());
    YamlValue value;
    if (event instanceof ScalarEvent scalar) {
      // Long text counts for more, or aliases of it could fill the memory.
      count(event, scalar.getValue().length() / 64);
      boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
      value =
          isNull
              ? new YamlValue.Nothing(location)
              : new YamlValue.Scalar(location, scalar.getValue());
    } else if (event.is(Event.ID.SequenceStart)) {
      value = items(location, depth);
    } else {
      value = mapping(location, depth);
    }
    String anchor = ((NodeEvent) event).getAnchor();
    if (anchor != null) {
      anchors.put(anchor, new Anchored(value, values - before));
    }
    return value;
  }

  private YamlValue items(Location location, int depth) {
    List<YamlValue> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(value(depth + 1));
    }
    parser.getEvent();
    return new YamlValue.Items(location, items);
  }

  private YamlValue mapping(Location location, int depth) {
    Map<String, YamlValue.Entry> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      YamlValue key = value(depth + 1);
      YamlValue value = value(depth + 1);
      if (!(key instanceof YamlValue.Scalar name)) {
        diagnostics.error(key.location(), "a key must be text");
        continue;
      }
      YamlValue.Entry earlier =
          entries.putIfAbsent(name.text(), new YamlValue.Entry(key.location(), value));
      if (earlier != null) {
        diagnostics.error(
            key.location(),
            "duplicate key '"
                + name.text()
                + "'; it is also on line "
                + earlier.keyLocation().line());
      }
    }
    parser.getEvent();
    YamlValue.Entry merge = entries.remove("<<");
    if (merge != null) {
      merge(merge, entries);
    }
    return new YamlValue.Mapping(location, entries);
  }

  private void merge(YamlValue.Entry merge, Map<String, YamlValue.Entry> entries) {
    List<YamlValue> sources =
        merge.value() instanceof YamlValue.Items list ? list.items() : List.of(merge.value());
    for (YamlValue source : sources) {
      if (source instanceof YamlValue.Mapping mapping) {
        mapping.entries().forEach(entries::putIfAbsent);
      } else {
        diagnostics.error(merge.keyLocation(), "'<<' takes a mapping or a list of mappings");
      }
    }
  }

  private void count(Event event, int more) {
    values += more;
    if (values > MAX_VALUES) {
      throw new Refusal(
          event,
          "with its aliases expanded the config passes the limit of " + MAX_VALUES + " values");
    }
  }

  private static Location at(Path file, @Nullable Mark mark) {
    return mark == null
        ? new Location(file, 1, 1)
        : new Location(file, mark.getLine() + 1, mark.getColumn() + 1);
  }

  private static Location at(Path file, String text, int index) {
    String before = text.substring(0, Math.max(0, index));
    int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
    return new Location(file, line, before.length() - before.lastIndexOf('\n'));
  }

  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final Mark mark;

    Refusal(Event event, String message) {
      super(message);
      this.mark = event.getStartMark();
    }
  }
}
