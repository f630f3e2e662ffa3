package dev.operationsgen.runtime.deployment.internal.status;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.internal.SafeHistory;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Asks the chains how far proposals are. */
public final class ProposalTracker {
  private record Multisig(ChainSelector chain, Address address) {}

  private ProposalTracker() {}

  /** Returns those of all finished changesets: the oldest first, and the withdrawn ones last. */
  public static List<FiledProposal> filed(
      Ledger ledger, Collection<ChangesetRecord> records, Predicate<String> hasStep) {
    Map<String, Instant> times = new HashMap<>();
    List<FiledProposal> all = new ArrayList<>();
    for (ChangesetRecord record : records) {
      if (record.isSaved() && ChangesetFiles.ID.matcher(record.id()).matches()) {
        times.put(record.id(), record.last(ChangesetRecord.SAVE).orElseThrow().timestamp());
        boolean isWithdrawn = Marks.hasProposed(record) && !hasStep.test(record.id());
        FiledProposal.of(ledger.files(record.id()), record)
            .forEach(each -> all.add(isWithdrawn ? each.withdrawn() : each));
      }
    }
    all.sort(
        Comparator.comparing(FiledProposal::isWithdrawn)
            .thenComparing(each -> requireNonNull(times.get(each.id()))));
    return all;
  }

  /**
   * Returns them with their standings. A Safe's batches must all be given, as they may be equal.
   */
  public static List<FiledProposal> track(
      List<FiledProposal> proposals, Reach reach, Consumer<String> warnings) {
    List<FiledProposal> tracked = new ArrayList<>(proposals);
    Map<Multisig, List<Integer>> bySafe = new LinkedHashMap<>();
    for (int i = 0; i < proposals.size(); i++) {
      FiledProposal each = proposals.get(i);
      if (Tracking.of(each.proposal()) instanceof Tracking.Counted counted) {
        tracked.set(i, track(each, counted, reach, warnings));
      } else {
        bySafe
            .computeIfAbsent(new Multisig(each.chain(), each.caller()), unused -> new ArrayList<>())
            .add(i);
      }
    }
    bySafe.forEach(
        (safe, indexes) -> {
          List<FiledProposal> batches = indexes.stream().map(proposals::get).toList();
          List<FiledProposal> found =
              reach
                  .ask(safe.chain(), chain -> search(batches, chain, safe.address()))
                  .orElse(List.of());
          for (int i = 0; i < found.size(); i++) {
            tracked.set(indexes.get(i), found.get(i));
          }
        });
    return withGapsShown(tracked).stream().map(each -> withVotes(each, reach, warnings)).toList();
  }

  /**
   * Taking a step out must not hand its execution to an equal batch. So a batch counts as executed
   * only if it does so whether the withdrawn ones choose first or last.
   */
  private static List<FiledProposal> search(
      List<FiledProposal> batches, EvmChain chain, Address safe) {
    List<FiledProposal> last =
        searchInOrder(batches, Comparator.comparing(FiledProposal::isWithdrawn), chain, safe);
    if (batches.stream().noneMatch(FiledProposal::isWithdrawn)) {
      return last;
    }
    List<FiledProposal> first =
        searchInOrder(batches, Comparator.comparing(each -> !each.isWithdrawn()), chain, safe);
    return IntStream.range(0, batches.size())
        .mapToObj(
            i -> {
              FiledProposal hoped = last.get(i);
              if (hoped.isWithdrawn()) {
                return first.get(i);
              }
              return hoped.isExecuted() && !first.get(i).isExecuted()
                  ? hoped.with(
                      Standing.of(Standing.Stage.WAITING, requireNonNull(hoped.standing()).done()),
                      hoped.hashes())
                  : hoped;
            })
        .toList();
  }

  private static List<FiledProposal> searchInOrder(
      List<FiledProposal> batches, Comparator<FiledProposal> order, EvmChain chain, Address safe) {
    List<Integer> turns =
        IntStream.range(0, batches.size())
            .boxed()
            .sorted(Comparator.comparing(batches::get, order))
            .toList();
    List<SafeHistory.Found> found =
        new SafeHistory(chain, safe)
            .find(turns.stream().map(batches::get).map(ProposalTracker::wanted).toList());
    List<FiledProposal> all = new ArrayList<>(batches);
    for (int i = 0; i < turns.size(); i++) {
      all.set(
          turns.get(i),
          batches.get(turns.get(i)).with(found.get(i).standing(), found.get(i).hashes()));
    }
    return all;
  }

  private static FiledProposal withVotes(
      FiledProposal filed, Reach reach, Consumer<String> warnings) {
    Standing standing = filed.standing();
    if (standing == null
        || !filed.isAt(Standing.Stage.WAITING)
        || !standing.done().isEmpty()
        || filed.isWithdrawn()) {
      return filed;
    }
    try {
      return reach
          .ask(filed.chain(), chain -> Tracking.of(filed.proposal()).votes(chain))
          .flatMap(votes -> votes)
          .map(votes -> filed.with(standing.with(votes), filed.hashes()))
          .orElse(filed);
    } catch (OperationException e) {
      warnings.accept("the signatures of " + filed.file() + " were not counted: " + e.getMessage());
      return filed;
    }
  }

  /** A multisig runs its operations by their numbers, so nothing behind a gap can run. */
  private static List<FiledProposal> withGapsShown(List<FiledProposal> proposals) {
    List<FiledProposal> shown = new ArrayList<>(proposals);
    Map<Multisig, Long> reached = new HashMap<>();
    List<Integer> queued =
        IntStream.range(0, shown.size())
            .filter(i -> !shown.get(i).isWithdrawn() && numbersOf(shown.get(i)).isPresent())
            .boxed()
            .sorted(Comparator.comparing(i -> numbersOf(shown.get(i)).orElseThrow().first()))
            .toList();
    for (int i : queued) {
      FiledProposal each = shown.get(i);
      Standing.Numbers numbers = numbersOf(each).orElseThrow();
      Multisig multisig =
          new Multisig(each.chain(), ((McmsProposal) each.proposal()).multisig(each.chain()));
      if (numbers.first() > reached.getOrDefault(multisig, numbers.next())) {
        shown.set(i, each.with(Standing.of(Standing.Stage.STRANDED, 0), List.of()));
      } else {
        reached.merge(multisig, numbers.end(), Math::max);
      }
    }
    return shown;
  }

  private static Optional<Standing.Numbers> numbersOf(FiledProposal filed) {
    return Optional.ofNullable(filed.standing()).map(Standing::numbers);
  }

  private static FiledProposal track(
      FiledProposal filed, Tracking.Counted proposal, Reach reach, Consumer<String> warnings) {
    try {
      return reach
          .ask(
              filed.chain(),
              chain -> filed.with(proposal.standing(chain, filed.firstBlock()), List.of()))
          .orElse(filed);
    } catch (OperationException | IllegalArgumentException e) {
      warnings.accept("the chain does not show how far " + filed.file() + " is: " + e.getMessage());
      return filed;
    }
  }

  public static SafeHistory.Wanted wanted(FiledProposal batch) {
    return ((Tracking.Searched) Tracking.of(batch.proposal()))
        .wanted(batch.firstBlock(), batch.hashes());
  }
}
