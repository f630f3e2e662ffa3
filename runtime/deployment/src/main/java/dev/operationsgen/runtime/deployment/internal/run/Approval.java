package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.proposals.ProposedCall;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The writes of one step in an approved plan. Each lets one write through. */
final class Approval {
  /** What may not differ from the plan. Arguments may, since they can hold a clock or a salt. */
  private record Key(
      ChainSelector chain,
      boolean isSent,
      @Nullable Address to,
      String function,
      BigInteger value) {
    static Key of(ChainEntry chain, Intent write, boolean isSent) {
      Message message = write.message();
      return new Key(
          chain.selector(),
          isSent,
          message.to(),
          write.isDeployment() ? write.call() : selectorOf(message.data()),
          message.value());
    }

    static Key of(SeenWrite write) {
      return of(write.chain(), write.intent(), write.route() != SeenWrite.Route.PREPARED);
    }
  }

  private final StepOutcome planned;
  private final Map<Key, List<SeenWrite>> left = new LinkedHashMap<>();
  private final List<OffchainChange> changesLeft = new ArrayList<>();

  Approval(StepOutcome planned) {
    this.planned = planned;
    planned.offchain().stream()
        .filter(made -> made.way() != OffchainChange.Way.PRESENT)
        .forEach(made -> changesLeft.add(made.change()));
    planned.writes().forEach(this::giveBack);
  }

  private static String selectorOf(Bytes data) {
    return data.slice(0, Math.min(4, data.size())).toHex();
  }

  synchronized Optional<SeenWrite> take(ChainEntry chain, Intent write, boolean isSent) {
    List<SeenWrite> alike = left.getOrDefault(Key.of(chain, write, isSent), new ArrayList<>());
    Optional<SeenWrite> found =
        alike.stream()
            .filter(each -> each.message().equals(write.message()))
            .findFirst()
            .or(() -> alike.stream().findFirst());
    found.ifPresent(alike::remove);
    return found;
  }

  synchronized void giveBack(SeenWrite write) {
    left.computeIfAbsent(Key.of(write), unused -> new ArrayList<>()).add(write);
  }

  /** Returns the planned write in whose place another most likely stands. */
  synchronized Optional<SeenWrite> nearest(Intent write) {
    List<SeenWrite> open = left.values().stream().flatMap(List::stream).toList();
    return open.stream()
        .filter(each -> each.intent().call().equals(write.call()))
        .findFirst()
        .or(() -> open.stream().findFirst());
  }

  /**
   * A change may differ from the plan's in all but its kind and its node or job, as arguments may.
   */
  synchronized Optional<OffchainChange> plannedFor(OffchainChange change) {
    return changesLeft.stream()
        .filter(
            each ->
                each.action().equals(change.action()) && each.subject().equals(change.subject()))
        .min(Comparator.comparing(each -> !each.equals(change)));
  }

  synchronized void useUp(OffchainChange change) {
    plannedFor(change).ifPresent(changesLeft::remove);
  }

  /** A changeset can put calls into a proposal that it has never prepared. */
  boolean covers(List<FiledProposal> proposals) {
    List<List<Object>> shown = new ArrayList<>(callsOf(planned.proposals()));
    return callsOf(proposals).stream().allMatch(shown::remove);
  }

  private static List<List<Object>> callsOf(List<FiledProposal> proposals) {
    return proposals.stream()
        .flatMap(
            filed ->
                filed.calls().stream()
                    .map(ProposedCall::transaction)
                    .map(
                        call ->
                            List.<Object>of(
                                filed.chain(),
                                filed.caller(),
                                call.to(),
                                selectorOf(call.data()),
                                call.value())))
        .toList();
  }
}
