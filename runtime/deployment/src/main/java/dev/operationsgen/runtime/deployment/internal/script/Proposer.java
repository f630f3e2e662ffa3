package dev.operationsgen.runtime.deployment.internal.script;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.TimelockController;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Hands a step's prepared writes to its chain's multisig. */
record Proposer(
    Instance instance,
    EvmChain chain,
    ChainValues variables,
    Function<ChainSelector, Queued> queued) {
  Proposal propose(Bundle bundle, List<PreparedWrite> writes, int firstPrepared) {
    Set<String> roles = instance.multisigOn(instance.chain()).keySet();
    if (roles.isEmpty()) {
      throw new UnrecoverableException(
          "the deployer may not send "
              + writes.stream().map(PreparedWrite::operationId).distinct().collect(joining(", "))
              + ", and "
              + ChainValues.noMultisig(instance.chain()));
    }
    Map<String, Object> input =
        new TreeMap<>(Map.of(Marks.FIRST_PREPARED, firstPrepared, "writes", writes));
    roles.stream()
        .filter(role -> !role.equals(ChainEntry.MULTI_SEND))
        .forEach(role -> input.put(role, variables.multisig(role).orElseThrow()));
    // What is queued changes between runs, so the choice is recorded whole, and not by the builder.
    Proposal proposal =
        Marks.once(
            bundle,
            Marks.PROPOSE,
            "Makes a step's proposal",
            "",
            input,
            Proposal.class,
            () -> make(writes));
    if (proposal instanceof TimelockOperation operation && operation.safeBatch().isEmpty()) {
      bundle.execute(operation.scheduleCall(chain));
    }
    return proposal;
  }

  /** The deployer schedules at once, so its salt can be one that the plan shows too. */
  private Bytes unusedSalt(Address timelock, List<PreparedWrite> writes) {
    List<Transaction> calls =
        writes.stream().map(write -> ProposedCall.of(write).transaction()).toList();
    TimelockController controller = new TimelockController(chain, timelock);
    return Stream.iterate(Bytes.utf8(instance.id()).keccak256(), Bytes::keccak256)
        .filter(
            salt ->
                controller.timestamp(
                        new TimelockController.Scheduled(
                                calls, Bytes.of(new byte[32]), salt, Duration.ZERO)
                            .id())
                    == 0)
        .findFirst()
        .orElseThrow();
  }

  private Proposal make(List<PreparedWrite> writes) {
    String description =
        instance.description().isEmpty()
            ? instance.id()
            : instance.id() + ": " + instance.description();
    try (Bundle unrecorded = Bundle.inMemory()) {
      Optional<Address> safe = variables.multisig(ChainEntry.SAFE);
      Address mcms = variables.multisig(ChainEntry.MCMS).orElse(null);
      Address timelock = variables.multisig(ChainEntry.TIMELOCK).orElse(null);
      if (mcms == null && timelock == null) {
        return SafeBatch.of(unrecorded, chain, safe.orElseThrow(), description, writes);
      } else if (mcms == null) {
        TimelockOperation.Builder operation =
            TimelockOperation.builder(chain, requireNonNull(timelock));
        safe.ifPresentOrElse(
            operation::proposedBy,
            () -> operation.salt(unusedSalt(requireNonNull(timelock), writes)));
        return operation.description(description).writes(writes).build(unrecorded);
      }
      McmsBuilder<?> builder =
          timelock == null
              ? McmsProposal.builder().chain(chain, mcms)
              : TimelockProposal.schedule(new TimelockController(chain, timelock).minDelay())
                  .chain(chain, mcms, timelock);
      Queued others = queued.apply(chain.selector());
      others.ahead().forEach(builder::after);
      // A root with operations left refuses the next, and those must no longer run.
      if (others.withdrawn().stream()
          .anyMatch(
              other ->
                  other.multisig(chain.selector()).equals(mcms)
                      && ((Tracking.Renewable) Tracking.of(other)).isTheRootOn(chain))) {
        builder.overridePreviousRoot();
      }
      return builder.description(description).writes(writes).build(unrecorded);
    }
  }
}
