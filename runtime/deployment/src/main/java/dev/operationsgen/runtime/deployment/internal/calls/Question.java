package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.internal.Printable;
import org.jspecify.annotations.Nullable;

/** A call that reads, and with an expected value compares. */
public sealed interface Question extends ContractCall permits ContractCall.Read, SolanaCall.Read {
  @Nullable Expr expected();

  /** Returns it without its expected value. */
  Question bare();

  /** Asks the chain now. */
  Reading ask(Chain chain, ChainValues variables);

  /** What a read gave, and what it should have, as JSON. */
  record Reading(String call, JsonNode result, JsonNode expected) {
    public boolean holds() {
      return result.equals(
          (one, other) ->
              one.isNumber() && other.isNumber()
                  ? one.decimalValue().compareTo(other.decimalValue())
                  : one.equals(other) ? 0 : 1,
          expected);
    }

    @Override
    public String toString() {
      return call
          + " is "
          + Printable.shortened(result.toString(), 500)
          + ", not "
          + Printable.shortened(expected.toString(), 500);
    }
  }
}
