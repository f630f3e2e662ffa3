package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Makes a proposal once per journal, since a second one for the same writes could be signed too.
 */
final class Recording {
  /** A proposal, and a hash of what it does. */
  private record Made(Bytes effect, Proposal proposal) {}

  private Recording() {}

  /** Returns the recorded proposal, which must have this effect, or makes and records one. */
  static Proposal once(
      Bundle bundle,
      ExecuteOptions options,
      String kind,
      String description,
      Object effect,
      Supplier<Proposal> make) {
    Bytes hash = Bytes.utf8(StoredValues.canonical(StoredValues.store(effect))).keccak256();
    Operation<String, String, Made> propose =
        SelfContained.operation(
            "proposal:make",
            "Makes a proposal",
            Made.class,
            (inner, none, input) -> new Made(hash, make.get()));
    Made made = bundle.execute(propose.bind("", kind), options).output();
    if (!made.effect().equals(hash)) {
      throw new JournalException(
          "an earlier run made a proposal here with other calls, addresses or delay, and it may have been signed."
              + " Restore the script, or give the new proposal an idempotency key and leave out of it"
              + " what the earlier one has done or may still do.",
          null);
    }
    warnIfChanged("description", description, made.proposal().description());
    return made.proposal();
  }

  static void warnIfChanged(String setting, @Nullable Object wanted, Object recorded) {
    if (wanted != null && !wanted.equals(recorded)) {
      Warnings.warn(
          LoggerFactory.getLogger(Proposal.class),
          "the proposal keeps the "
              + setting
              + " that an earlier run recorded. An idempotency key would make a new one beside it, so"
              + " give one only if nobody has signed this one and you discard it");
    }
  }
}
