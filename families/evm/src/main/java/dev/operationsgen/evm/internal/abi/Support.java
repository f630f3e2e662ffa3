package dev.operationsgen.evm.internal.abi;

import dev.operationsgen.evm.internal.Limits;
import dev.operationsgen.java.internal.JsonLimits;
import dev.operationsgen.java.internal.Words;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides whether code can be generated for an entry. */
final class Support {
  static final String TOO_DEEP =
      "a type is nested deeper than the limit of " + JsonLimits.TYPE_DEPTH + " arrays and tuples";
  private static final int WORD = 32;
  private static final int MAX_TOPICS = 4;

  private @Nullable String problem;

  private Support() {}

  static Optional<String> problem(
      String name,
      String signature,
      List<Parameter> inputs,
      List<Parameter> outputs,
      boolean anonymous) {
    Support support = new Support();
    support.refuseIf(!Words.isIdentifier(name), "its name is not a Solidity name");
    support.refuseIf(
        signature.length() > Limits.SIGNATURE_LENGTH,
        "its signature is longer than the limit of " + Limits.SIGNATURE_LENGTH + " characters");
    int topics = anonymous ? 0 : 1;
    for (Parameter input : inputs) {
      topics += input.indexed() ? 1 : 0;
    }
    support.refuseIf(topics > MAX_TOPICS, "it has more indexed fields than a log has topics");
    support.size(inputs, 0);
    support.size(outputs, 0);
    return Optional.ofNullable(support.problem);
  }

  private long size(List<Parameter> parameters, int depth) {
    refuseIf(
        parameters.size() > Limits.COMPONENTS,
        "a tuple has more than the limit of " + Limits.COMPONENTS + " components");
    long size = 0;
    for (Parameter parameter : parameters) {
      size += size(parameter.type(), depth);
    }
    return capped(size);
  }

  /** Returns the least that a value takes. */
  private long size(AbiType type, int depth) {
    refuseIf(depth > JsonLimits.TYPE_DEPTH, TOO_DEEP);
    if (type instanceof AbiType.ArrayOf array) {
      return Math.max(WORD, capped(size(array.element(), depth + 1) * array.length()));
    } else if (type instanceof AbiType.Tuple tuple) {
      refuseIf(tuple.components().isEmpty(), "a tuple has no 'components'");
      return size(tuple.components(), depth + 1);
    } else if (type instanceof AbiType.Unsupported unsupported) {
      refuseIf(true, unsupported.reason());
    }
    return WORD;
  }

  private long capped(long size) {
    refuseIf(
        size > Limits.STATIC_BYTES,
        "its fixed-size arrays take more than the limit of "
            + (Limits.STATIC_BYTES >> 20)
            + " MiB");
    return Math.min(size, Limits.STATIC_BYTES);
  }

  private void refuseIf(boolean condition, String reason) {
    if (condition && problem == null) {
      problem = reason;
    }
  }
}
