package dev.operationsgen.runtime.internal.json;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import java.math.BigInteger;
import java.util.Arrays;

/** Says in plain words why a value does not fit a Java type. */
public final class Mismatches {
  private Mismatches() {}

  public static String explain(JsonMappingException e) {
    if (e instanceof UnrecognizedPropertyException unknown) {
      return "unknown field; the fields here are "
          + unknown.getKnownPropertyIds().stream()
              .map(String::valueOf)
              .sorted()
              .collect(joining(", "));
    }
    if (e instanceof InvalidNullException) {
      return "is missing or null, and needs a value";
    }
    if (e instanceof MismatchedInputException mismatch
        && Arrays.asList(BigInteger.class, long.class, int.class, Long.class, Integer.class)
            .contains(mismatch.getTargetType())) {
      return "must be a whole number that fits its type, in plain digits";
    }
    if (e.getCause() instanceof IllegalArgumentException refusal) {
      return String.valueOf(refusal.getMessage());
    }
    return e.getOriginalMessage()
        .replaceAll(
            "(?s)( \\(index \\d+\\))?(; `DeserializationFeature| \\(but could if| \\(set"
                + " DeserializationConfig).*",
            "");
  }
}
