package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.evm.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Calls on one chain, in order. A timelock or a Safe makes all of them or none.
 *
 * @param chainSelector the chain
 * @param calls at least one
 */
public record Batch(ChainSelector chainSelector, List<ProposedCall> calls) {
  /** Rejects a batch without calls. */
  public Batch {
    requireNonNull(chainSelector, "chainSelector");
    calls = List.copyOf(calls);
    if (calls.isEmpty()) {
      throw new IllegalArgumentException("a batch needs at least one call");
    }
  }

  /** Returns one batch per chain, with the chains in the order of their selectors. */
  public static List<Batch> of(List<PreparedWrite> writes) {
    Map<ChainSelector, List<ProposedCall>> byChain = new TreeMap<>();
    for (PreparedWrite write : writes) {
      byChain
          .computeIfAbsent(write.chainSelector(), chain -> new ArrayList<>())
          .add(ProposedCall.of(write));
    }
    return byChain.entrySet().stream()
        .map(chain -> new Batch(chain.getKey(), chain.getValue()))
        .toList();
  }

  List<Transaction> transactions() {
    return calls.stream().map(ProposedCall::transaction).toList();
  }
}
