package dev.operationsgen.core;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A value in a config file, with its position. Anchors and merge keys are already resolved.
 *
 * <p>A value of the wrong shape is reported as an error and reads as empty, so that a family can go
 * on and find the other errors. An absent key and a YAML null both read as empty without an error.
 * Only the core implements this interface.
 */
public interface ConfigNode {
  /** Returns where the value stands; for an absent key, where its mapping does. */
  Location location();

  /** Returns whether there is a value other than null. */
  boolean isPresent();

  /** Returns this node, after reporting an error if it has no value. */
  ConfigNode required();

  /** Returns the value under a key of this mapping. */
  ConfigNode get(String key);

  /** Reports each key of this mapping that is not listed and does not start with {@code x-}. */
  void allowKeys(List<String> keys);

  /** Returns a scalar as written, so that an unquoted {@code 1.10} keeps its zero. */
  Optional<String> text();

  /** Returns a boolean. */
  Optional<Boolean> flag();

  /**
   * Returns a scalar with its {@code ${NAME}} variables replaced and {@code /} for each backslash.
   */
  Optional<String> pathText();

  /** Returns {@link #pathText()} resolved against the folder of the file that holds it. */
  Optional<Path> path();

  /** Returns the items of a list. */
  List<ConfigNode> items();

  /** Returns the items of a list, or a lone value as the only item. */
  List<ConfigNode> oneOrMore();

  /** Returns whether this is a mapping. */
  boolean isMapping();

  /** Reports an error at this value. */
  void error(String message);

  /** Returns a text that changes when the value does, but not when it merely moves in its file. */
  String fingerprint();
}
