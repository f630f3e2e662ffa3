package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.FrozenList;
import dev.operationsgen.runtime.internal.Printable;
import java.util.Map;

/** Arguments as they were encoded, which later changes to the caller's lists cannot reach. */
record Arguments<A>(AbiTuple<A> codec, A values) {
  private static final int LONGEST_SUMMARY = 400;

  static <A> Arguments<A> of(AbiTuple<A> codec, A values) {
    return new Arguments<>(codec, FrozenList.freeze(values));
  }

  JsonNode toJson() {
    return AbiJson.toTree(codec, values);
  }

  String summary() {
    return Printable.shortened(codec.describe(values), LONGEST_SUMMARY);
  }

  Map<String, String> describe() {
    return codec.describeFields(values);
  }
}
