package dev.operationsgen.core.internal;

import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Says what is wrong with YAML in the words of somebody who writes it. */
final class YamlWords {
  /** By a part of SnakeYAML's problem and context. The first that fits is taken. */
  private static final List<Map.Entry<String, String>> WORDS =
      List.of(
          Map.entry("(TAB)", "indent with spaces, not with tabs"),
          Map.entry("escape", "a bad escape; write a path with backslashes in single quotes"),
          Map.entry("alias", "this is no alias; write a pattern that starts with * in quotes"),
          Map.entry("anchor", "an anchor needs a name; write text that starts with & in quotes"),
          Map.entry("quoted scalar", "a quote is opened and not closed"),
          Map.entry(
              "cannot start any token", "write text that starts with this character in quotes"),
          Map.entry(
              "mapping values are not allowed",
              "a key cannot stand here; check the indentation, or put text that has ': ' in quotes"),
          Map.entry(
              "sequence entries are not allowed",
              "a list cannot start here; put its '-' on a line of its own"),
          Map.entry(
              "could not find expected ':'",
              "a key before this lacks its ':', or the space after that"),
          Map.entry(
              "flow mapping",
              "a ',' or the closing '}' is missing; put text that has brackets or commas in quotes"),
          Map.entry(
              "flow sequence",
              "a ',' or the closing ']' is missing; put text that has brackets or commas in quotes"),
          Map.entry("block scalar", "write text that starts with | or > in quotes"),
          Map.entry("tag", "write text that starts with ! in quotes"),
          Map.entry(
              "<scalar>",
              "more follows a value that has ended; put all of it in one pair of quotes"),
          Map.entry("block", "this does not line up with the lines above; check the indentation"),
          Map.entry(
              "<document start>",
              "this does not line up with the first line; check the indentation"));

  private YamlWords() {}

  static String of(MarkedYAMLException failure) {
    String said = failure.getProblem() + " " + failure.getContext();
    return WORDS.stream()
        .filter(words -> said.contains(words.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("this cannot stand here; check the indentation and the quotes");
  }
}
