package dev.operationsgen.runtime.deployment.offchain;

import java.util.List;
import java.util.stream.Stream;

/**
 * A condition on one label. One that compares values is false where the label or its value is
 * absent, so {@link #isNot} does not match a node that lacks the label.
 */
public record LabelSelector(String key, Operator operator, List<String> values) {
  /** How a label is tested. */
  public enum Operator {
    /** It has the value. */
    EQ,
    /** It has another value. */
    NOT_EQ,
    /** It has one of the values. */
    IN,
    /** It has a value that is not among them. */
    NOT_IN,
    /** It is there. */
    EXIST,
    /** It is not there. */
    NOT_EXIST
  }

  /** Rejects values that the service would read as others. */
  public LabelSelector {
    values = List.copyOf(values);
    boolean fits =
        switch (operator) {
          case EQ, NOT_EQ -> values.size() == 1;
          case IN, NOT_IN ->
              !values.isEmpty()
                  && values.stream()
                      .allMatch(value -> !value.contains(",") && value.equals(value.strip()));
          case EXIST, NOT_EXIST -> values.isEmpty();
        };
    if (!fits) {
      throw new IllegalArgumentException(
          operator
              + " cannot take the values "
              + values
              + "; a list needs at least one, without commas or outer spaces");
    }
  }

  /** Matches a label with this value. */
  public static LabelSelector is(String key, String value) {
    return new LabelSelector(key, Operator.EQ, List.of(value));
  }

  /** Matches a label with another value. */
  public static LabelSelector isNot(String key, String value) {
    return new LabelSelector(key, Operator.NOT_EQ, List.of(value));
  }

  /** Matches a label with one of these values. */
  public static LabelSelector in(String key, String... values) {
    return new LabelSelector(key, Operator.IN, List.of(values));
  }

  /** Matches a label with a value that is not among these. */
  public static LabelSelector notIn(String key, String... values) {
    return new LabelSelector(key, Operator.NOT_IN, List.of(values));
  }

  /** Matches where the label is present. */
  public static LabelSelector has(String key) {
    return new LabelSelector(key, Operator.EXIST, List.of());
  }

  /** Matches where the label is absent. */
  public static LabelSelector lacks(String key) {
    return new LabelSelector(key, Operator.NOT_EXIST, List.of());
  }

  /** Returns whether a node or a job with these labels passes. */
  public boolean matches(List<Label> labels) {
    List<Label> named = labels.stream().filter(label -> label.key().equals(key)).toList();
    Stream<String> present = named.stream().flatMap(label -> label.value().stream());
    return switch (operator) {
      case EQ, IN -> present.anyMatch(values::contains);
      case NOT_EQ, NOT_IN -> present.anyMatch(value -> !values.contains(value));
      case EXIST -> !named.isEmpty();
      case NOT_EXIST -> named.isEmpty();
    };
  }
}
