package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Makes a proposal in the place of one that can no longer run. A journal keeps all that descend
 * from one original, so that on each chain only the newest is ever renewed.
 */
final class Renewal {
  private static final String RENEW = "proposal:renew";

  /** The input under which a journal keeps a renewal. */
  private record Place(Bytes original, int number) {}

  /** An original's signing hash, and its renewals, the oldest first. */
  record Line(Bytes original, List<McmsProposal> renewals) {}

  private Renewal() {}

  static Line lineOf(McmsProposal member, JournalState journal) {
    Map<Bytes, List<McmsProposal>> lines = new HashMap<>();
    for (StoredReport report : journal.finished(RENEW)) {
      lines
          .computeIfAbsent(
              requireNonNull(StoredValues.restore(report.input(), Place.class)).original(),
              unused -> new ArrayList<>())
          .add(
              (McmsProposal) requireNonNull(StoredValues.restore(report.output(), Proposal.class)));
    }
    Bytes hash = member.signingHash();
    return lines.entrySet().stream()
        .filter(
            line ->
                line.getKey().equals(hash)
                    || line.getValue().stream().anyMatch(each -> each.signingHash().equals(hash)))
        .map(line -> new Line(line.getKey(), line.getValue()))
        .findFirst()
        .orElse(new Line(hash, List.of()));
  }

  static Optional<McmsProposal> renew(
      McmsProposal member,
      Bundle bundle,
      Map<EvmChain, Long> firstBlocks,
      List<McmsProposal> queued) {
    if (!Scope.of(bundle).current().isRoot()) {
      throw new IllegalStateException("a proposal is renewed outside any operation or changeset");
    }
    Line line = Run.of(bundle).read(journal -> lineOf(member, journal));
    McmsBuilder<McmsProposal> builder = like(member);
    boolean isNeeded = false;
    for (Map.Entry<EvmChain, Long> each : firstBlocks.entrySet()) {
      EvmChain chain = each.getKey();
      McmsProposal newest =
          line.renewals().stream()
              .filter(renewal -> renewal.chains().contains(chain.selector()))
              .reduce((earlier, later) -> later)
              .orElse(member)
              .withChainId(chain.selector(), chain.chainId());
      Remains remains = new Remains(newest, chain, each.getValue());
      List<Batch> left = remains.batches();
      if (!left.isEmpty()) {
        isNeeded = true;
        add(builder, newest, chain, left);
        if (remains.isCurrentRoot()) {
          builder.overridePreviousRoot();
        }
      }
    }
    if (!isNeeded) {
      return Optional.empty();
    }
    queued.forEach(builder::after);
    builder.differFrom(member);
    line.renewals().forEach(builder::differFrom);
    // With its chains, the journal refuses a fork, whose state would leave out the wrong calls.
    Operation<List<EvmChain>, Place, Proposal> renew =
        SelfContained.operation(
            RENEW, "Renews a proposal", Proposal.class, (inner, chains, place) -> build(builder));
    return Optional.of(
        (McmsProposal)
            bundle
                .execute(
                    renew.bind(
                        List.copyOf(firstBlocks.keySet()),
                        new Place(line.original(), line.renewals().size() + 1)))
                .output());
  }

  /** The salt stays, so that a timelock takes an equal batch only once. */
  private static McmsBuilder<McmsProposal> like(McmsProposal old) {
    McmsBuilder<McmsProposal> builder =
        old instanceof TimelockProposal timelocked
            ? new McmsBuilder<>(McmsProposal.class, timelocked.action(), timelocked.delay())
                .salt(timelocked.salt())
            : McmsProposal.builder();
    return builder.description(old.description());
  }

  private static void add(
      McmsBuilder<McmsProposal> builder, McmsProposal old, EvmChain chain, List<Batch> left) {
    Address multisig = old.multisig(chain.selector());
    if (old instanceof TimelockProposal timelocked) {
      builder.chain(chain, multisig, timelocked.timelock(chain.selector()));
    } else {
      builder.chain(chain, multisig);
    }
    left.forEach(builder::batch);
  }

  private static McmsProposal build(McmsBuilder<McmsProposal> builder) {
    try (Bundle unrecorded = Bundle.inMemory()) {
      return builder.build(unrecorded);
    }
  }
}
