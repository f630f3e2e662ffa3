package dev.operationsgen.runtime.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a journal's records add up to. {@link #apply} is the one way to change it, in a live run as
 * on reopening.
 */
public final class JournalState {
  private record Account(ChainSelector chain, String account) {}

  private final Map<String, StepState> steps = new HashMap<>();
  private final NavigableMap<String, StepState> writes = new TreeMap<>();
  private final NavigableMap<String, StepState> open = new TreeMap<>();
  private final Map<UUID, Supplier<StoredReport>> reports = new HashMap<>();
  private final Map<String, StepState> signers = new HashMap<>();
  private final Map<Account, List<String>> usedSlots = new HashMap<>();
  private final Map<ChainSelector, Map<String, String>> fingerprints = new HashMap<>();
  private final Map<ChainSelector, Map<String, String>> checkpoints = new HashMap<>();
  private final Map<String, List<Supplier<StoredReport>>> finished = new HashMap<>();
  private final Set<String> refusedIds = new HashSet<>();
  private final Attempts attempts = new Attempts();
  private final Fallbacks fallbacks = new Fallbacks(attempts);
  private final FormatOne formatOne = new FormatOne();
  private long position;
  private StoredReport.@Nullable Failure lastFailure;

  /** Adds a record; {@code stored} parses it again, so that reports need not be kept as objects. */
  void apply(JournalRecord record, Supplier<JournalRecord> stored) {
    position++;
    lastFailure = record instanceof JournalRecord.Failed failed ? failed.report().error() : null;
    formatOne.apply(record, this, position);
    if (record instanceof JournalRecord.Run) {
      attempts.runStarted(position);
      fallbacks.runStarted();
    } else if (record instanceof JournalRecord.ChainSeen seen) {
      fingerprints.put(seen.chain(), seen.fingerprint());
    } else if (record instanceof JournalRecord.Met met) {
      met.operations().forEach(this::applyMeeting);
    } else if (record instanceof JournalRecord.Signed signed) {
      applySigned(signed, () -> ((JournalRecord.Signed) stored.get()).transaction());
    } else if (record instanceof JournalRecord.Refused refused) {
      // What may once have left stays in doubt, although release 0.1.0 recorded later refusals too.
      StepState step = changing(refused.step());
      step.refused |= step.firstOfferedAt > attempts.runStart();
    } else if (record instanceof JournalRecord.Surfaced surfaced) {
      applySurfaced(changing(surfaced.step()));
    } else if (record instanceof JournalRecord.Together together) {
      attempts.together(together.steps(), position);
    } else if (record instanceof JournalRecord.Mined mined) {
      changing(mined.step()).seenMined = true;
    } else if (record instanceof JournalRecord.Ended ended) {
      applyEnded(changing(ended.step()), ended.ending());
    } else if (record instanceof JournalRecord.Done done) {
      applyDone(done, () -> ((JournalRecord.Done) stored.get()).report());
    } else if (record instanceof JournalRecord.Failed failed) {
      applyFailed(failed);
      reports.put(failed.report().id(), () -> ((JournalRecord.Failed) stored.get()).report());
    } else if (record instanceof JournalRecord.Reopened reopened) {
      fallbacks.reopened(changing(reopened.step()));
    } else if (record instanceof JournalRecord.Retried retried) {
      StepState step = changing(retried.step());
      endRetry(step);
      step.retried = retried;
      step.retriedAt = position;
    } else if (record instanceof JournalRecord.Parted parted) {
      StepState step = changing(parted.step());
      step.parted = true;
      step.captures = step.captures.stream().filter(c -> !c.equals(parted.captures())).toList();
    } else if (record instanceof JournalRecord.Restored restored) {
      changing(restored.step()).replacement = null;
      changing(restored.step()).waived = false;
    }
  }

  private void applyMeeting(JournalRecord.Meeting meeting) {
    attempts.started(meeting, position);
    captured(meeting.step(), meeting.captures());
    changing(meeting.step()).met(position, meeting.captures());
  }

  void captured(String operation, String captures) {
    StepState step = changing(operation);
    if (!step.captures.contains(captures)) {
      step.captures = StepState.plus(step.captures, captures);
    }
  }

  private void applySigned(JournalRecord.Signed signed, Supplier<SignedTransaction> stored) {
    StepState step = changing(signed.step());
    if (step.open.isEmpty()) {
      wrote(step, signed.write());
      step.signed = stored;
    }
    if (step.open.isEmpty() || step.refused) {
      step.firstOfferedAt = position;
    }
    step.open = StepState.plus(step.open, signed.transaction());
    step.refused = false;
    open.put(step.key(), step);
    signers.put(signed.transaction().hash(), step);
  }

  /** It has not failed after all, and neither have the operations that its failure ended. */
  private void applySurfaced(StepState write) {
    write.refused = false;
    write.firstOfferedAt = 0;
    for (String key = write.key(); !key.isEmpty(); key = StepKeys.scopeOf(key)) {
      fallbacks.withdraw(step(key), write.writtenAt);
    }
  }

  private void applyEnded(StepState step, Ending ending) {
    if (ending == Ending.REVERTED) {
      step.firstRevertAt = Math.min(step.firstRevertAt, position);
    }
    settle(step);
  }

  private void applyDone(JournalRecord.Done done, Supplier<StoredReport> stored) {
    StepState step = changing(done.step());
    StoredReport report = done.report();
    if (done.write() != null) {
      applyWritten(step, done, done.write());
    }
    if (done.captures() != null) {
      captured(step.key(), done.captures());
    }
    List<String> unsettled =
        attempts.hasMet(step.key())
            ? fallbacks.leftUnresolved(step.key()).stream()
                .filter(key -> step(key).isInFlight())
                .toList()
            : List.of();
    for (String write : Objects.requireNonNullElse(done.writes(), List.<String>of())) {
      changing(write).lent |= !StepKeys.isInside(write, step.key());
    }
    step.results =
        StepState.plus(
            step.results,
            new Result(
                position,
                done.forced() != null,
                !report.children().isEmpty(),
                done.captures(),
                done.writes(),
                unsettled,
                stored));
    step.finishedRetry = step.retryToResume(done.forced() != null).orElse(null);
    step.retried = null;
    step.lastRetryThatWrote = null;
    reports.put(report.id(), stored);
    if (StepKeys.scopeOf(step.key()).equals(StepKeys.ROOT)) {
      finished.computeIfAbsent(report.definition().id(), unused -> new ArrayList<>()).add(stored);
    }
    fallbacks.succeeded(step.key());
    attempts.ended(step.key(), position);
  }

  private void applyWritten(StepState step, JournalRecord.Done done, JournalRecord.Write write) {
    if (step.open.isEmpty()) {
      wrote(step, write);
    } else {
      List<StepState> rivals = open.values().stream().filter(o -> isRival(o, step)).toList();
      settle(step);
      rivals.forEach(this::settle);
    }
    // Format 1 has no traits of its own.
    Traits traits = Traits.of(done.report().definition().id(), done.report().input());
    step.write = new JournalRecord.Write(write.chain(), write.summary(), traits, null);
    step.prepared = done.prepared();
    if (done.checkpoint() != null) {
      checkpoints.put(write.chain(), done.checkpoint());
    }
  }

  /** A transaction is dead once another has taken effect in its slot. */
  private static boolean isRival(StepState other, StepState winner) {
    return other != winner
        && other.write().chain().equals(winner.write().chain())
        && other.open.get(0).account().equals(winner.open.get(0).account())
        && other.open.get(0).slot().equals(winner.open.get(0).slot());
  }

  private void applyFailed(JournalRecord.Failed failed) {
    StepState step = changing(failed.step());
    if (failed.write() != null) {
      describe(step, failed.write());
    }
    step(failed.recordedUnder()).firstOfferedAt = 0;
    attempts.met(step.key());
    if (failed.diverged() != null) {
      attempts.refused(step.key());
      refusedIds.add(failed.report().definition().id());
    }
    fallbacks.failed(step, failed, position, hasUnresolved(failed.recordedUnder()));
    attempts.ended(step.key(), position);
    if (failed.thrown()) {
      endRetry(step);
    }
  }

  /** A rerun goes on with the last input under which something was written. */
  private void endRetry(StepState operation) {
    if (operation.retried != null
        && writesIn(operation.key()).stream()
            .anyMatch(inner -> inner.hasEffect() && inner.writtenAt > operation.retriedAt)) {
      operation.lastRetryThatWrote = operation.retried;
    }
    operation.retried = operation.lastRetryThatWrote;
  }

  private void wrote(StepState step, JournalRecord.Write write) {
    describe(step, write);
    if (write.replaces() != null) {
      changing(write.replaces()).replacement = step;
    }
    attempts.met(step.key());
    fallbacks.wrote(step.key());
  }

  private void describe(StepState step, JournalRecord.Write write) {
    if (!step.hasEffect()) {
      step.write = write;
      step.writtenAt = position;
      writes.put(step.key(), step);
    }
  }

  private void settle(StepState step) {
    if (open.remove(step.key()) != null) {
      SignedTransaction first = step.open.get(0);
      usedSlots
          .computeIfAbsent(
              new Account(step.write().chain(), first.account()), unused -> new ArrayList<>())
          .add(first.slot());
      step.open = List.of();
      step.refused = false;
      step.seenMined = false;
    }
  }

  private StepState changing(String key) {
    return steps.computeIfAbsent(key, StepState::new);
  }

  public StepState step(String key) {
    StepState step = steps.get(key);
    return step == null ? new StepState(key) : step;
  }

  /** Returns the number of records so far. */
  public long position() {
    return position;
  }

  public boolean has(String key) {
    return steps.containsKey(key);
  }

  /** Returns a step, if it is a write, and the writes inside it, whatever became of them. */
  public Collection<StepState> writesIn(String key) {
    return Collections.unmodifiableCollection(StepKeys.atOrInside(writes, key).values());
  }

  /** Returns the writes at or inside a step that have a transaction which may be on its way. */
  public Stream<StepState> unresolvedIn(String key) {
    return StepKeys.atOrInside(open, key).values().stream().filter(StepState::isUnresolved);
  }

  public boolean hasUnresolved(String key) {
    return unresolvedIn(key).findAny().isPresent();
  }

  /** Returns whether a step with this id, and inside no other, has succeeded. */
  public boolean hasFinished(String id) {
    return finished.containsKey(id);
  }

  /** Returns the reports of those steps, the newest last. */
  public List<StoredReport> finished(String id) {
    return finished.getOrDefault(id, List.of()).stream().map(Supplier::get).toList();
  }

  /** Returns the message of the failure with which the records end, if they do. */
  public Optional<String> lastFailure() {
    return Optional.ofNullable(lastFailure).map(StoredReport.Failure::message);
  }

  /** Returns whether any step with this id has been refused. */
  public boolean hasRefused(String id) {
    return refusedIds.contains(id);
  }

  public StoredReport report(UUID id) {
    return requireNonNull(reports.get(id)).get();
  }

  /** Returns the step that last signed a hash. */
  public Optional<StepState> signerOf(String hash) {
    return Optional.ofNullable(signers.get(hash));
  }

  public List<String> usedSlots(ChainSelector chain, String account) {
    return List.copyOf(usedSlots.getOrDefault(new Account(chain, account), List.of()));
  }

  public List<String> refusedSlots(ChainSelector chain, String account) {
    return open.values().stream()
        .filter(step -> step.refused && step.write().chain().equals(chain))
        .map(step -> step.open.get(0))
        .filter(transaction -> transaction.account().equals(account))
        .map(SignedTransaction::slot)
        .toList();
  }

  public boolean revertedInEarlierRun(String key) {
    return step(key).firstRevertAt < attempts.runStart();
  }

  public Set<ChainSelector> chains() {
    return Set.copyOf(fingerprints.keySet());
  }

  public Map<ChainSelector, Map<String, String>> firstFingerprints() {
    return Map.copyOf(fingerprints);
  }

  /** Returns what a chain looked like when first used, and where its latest write took effect. */
  public List<Map<String, String>> fingerprints(ChainSelector chain) {
    return Stream.of(fingerprints, checkpoints)
        .flatMap(known -> Stream.ofNullable(known.get(chain)))
        .toList();
  }

  public Attempts attempts() {
    return attempts;
  }

  public Fallbacks fallbacks() {
    return fallbacks;
  }
}
