package dev.operationsgen.runtime.internal.journal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What two writes are compared by, where one may be an edited copy of the other.
 *
 * @param call the id of the write's operation
 * @param parts a hash of each part of its input: the target, the value and every argument
 * @param parties those of the parts that are arguments and name somebody or something
 */
public record Traits(String call, List<String> parts, List<String> parties) {
  /** Text of this length is an address or a hash in every family. */
  private static final int SHORTEST_NAME = 32;

  public static Traits of(String call, JsonNode input) {
    List<String> parts = new ArrayList<>();
    List<String> parties = new ArrayList<>();
    for (var field : input.properties()) {
      if (!field.getValue().isObject()) {
        parts.add(hash(field.getKey(), field.getValue()));
      }
      for (var argument : field.getValue().properties()) {
        JsonNode value = argument.getValue();
        parts.add(hash("." + argument.getKey(), value));
        if (value.isTextual() && value.asText().length() >= SHORTEST_NAME) {
          parties.add(parts.get(parts.size() - 1));
        }
      }
    }
    return new Traits(call, parts, parties);
  }

  private static String hash(String name, JsonNode value) {
    return StepKeys.hash(name + "=" + StoredValues.canonical(value), 4);
  }

  public static boolean haveOneCall(@Nullable Traits a, @Nullable Traits b) {
    return distance(a, b) != Integer.MAX_VALUE;
  }

  /** Returns whether two writes call one function with an address in common. */
  public static boolean haveOneParty(@Nullable Traits a, @Nullable Traits b) {
    return a != null
        && b != null
        && haveOneCall(a, b)
        && !Collections.disjoint(a.parties, b.parties);
  }

  /** Returns whether both writes name somebody, and not the same. */
  public static boolean haveOtherParties(@Nullable Traits a, @Nullable Traits b) {
    return a != null && !a.parties.isEmpty() && !haveOneParty(a, b);
  }

  public static boolean areAlike(@Nullable Traits a, @Nullable Traits b) {
    return distance(a, b) <= 1 || haveOneParty(a, b);
  }

  /** Returns the number of parts in which two writes differ; the most for different calls. */
  public static int distance(@Nullable Traits a, @Nullable Traits b) {
    if (a == null || b == null || !a.call.equals(b.call)) {
      return Integer.MAX_VALUE;
    }
    int shared = (int) a.parts.stream().filter(b.parts::contains).count();
    return Math.max(a.parts.size(), b.parts.size()) - shared;
  }
}
