package dev.operationsgen.runtime.deployment.internal.script;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.Timelocks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Hands a step's prepared writes to its chain's multisig.
 *
 * @param queued the proposals that multisigs have yet to execute, behind which a new one goes
 */
record Proposer(
    Instance instance,
    EvmChain chain,
    ChainValues variables,
    Function<ChainSelector, List<McmsProposal>> queued) {
  Proposal propose(Bundle bundle, List<PreparedWrite> writes, int firstPrepared) {
    if (instance.multisig().isEmpty()) {
      throw new UnrecoverableException(
          "the deployer may not send "
              + writes.stream().map(PreparedWrite::operationId).distinct().collect(joining(", "))
              + ", and "
              + ChainValues.noMultisig(instance.chain()));
    }
    Map<String, Object> input =
        new TreeMap<>(Map.of(Marks.FIRST_PREPARED, firstPrepared, "writes", writes));
    instance
        .multisig()
        .keySet()
        .forEach(role -> input.put(role, variables.multisig(role).orElseThrow()));
    // What is queued changes between runs, so the choice is recorded whole, and not by the builder.
    return Marks.once(
        bundle,
        Marks.PROPOSE,
        "Makes a step's proposal",
        "",
        input,
        Proposal.class,
        () -> make(writes));
  }

  private Proposal make(List<PreparedWrite> writes) {
    String description =
        instance.description().isEmpty()
            ? instance.id()
            : instance.id() + ": " + instance.description();
    try (Bundle unrecorded = Bundle.inMemory()) {
      Optional<Address> safe = variables.multisig(ChainEntry.SAFE);
      if (safe.isPresent()) {
        return SafeBatch.of(unrecorded, chain, safe.get(), description, writes);
      }
      Address mcms = variables.multisig(ChainEntry.MCMS).orElseThrow();
      Address timelock = variables.multisig(ChainEntry.TIMELOCK).orElse(null);
      McmsBuilder<?> builder =
          timelock == null
              ? McmsProposal.builder().chain(chain, mcms)
              : TimelockProposal.schedule(Timelocks.minDelay(chain, timelock))
                  .chain(chain, mcms, timelock);
      queued.apply(chain.selector()).forEach(builder::after);
      return builder.description(description).writes(writes).build(unrecorded);
    }
  }
}
