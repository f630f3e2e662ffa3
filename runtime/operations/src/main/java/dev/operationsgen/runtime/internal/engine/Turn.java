package dev.operationsgen.runtime.internal.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.Result;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One step's dealings with the journal, from its claim on a record to its result or failure. */
public final class Turn {
  private final Request step;
  private final Scope parent;
  private final Run run;
  private final Journal journal;
  private final JournalState state;
  private final Claims claims;
  private final Place place;
  private final String key;
  private final JournalRecord.@Nullable Meeting meeting;
  private @Nullable Scope attempt;
  private @Nullable StepLog log;
  private final Map<Result, Boolean> verdicts = new HashMap<>();
  private final long claimedAt;

  /** Whether the records that an operation has used are its own, whatever it has captured. */
  private boolean isProven;

  private boolean rechecked;
  private boolean reopened;

  public Turn(Request step) {
    this.step = step;
    this.parent = step.scope();
    this.run = parent.run();
    this.journal = run.journal;
    this.state = journal.state();
    this.claims = new Claims(parent);
    synchronized (journal) {
      journal.requireOpen();
      if (parent.ended) {
        throw new IllegalStateException(
            "the operation that was given this bundle has returned; wait for its threads inside it");
      }
      place = claims.claim(step);
      key = place.key();
      claimedAt = state.position();
      meeting =
          step.captures() == null || parent.onlyReplays()
              ? null
              : new JournalRecord.Meeting(key, step.id(), step.captures(), step.withoutKey());
      if (meeting != null) {
        run.meetings.computeIfAbsent(key, unused -> new ArrayList<>()).add(meeting);
      }
    }
  }

  /**
   * Returns whether the journal has met an operation with a step's identity and captured values.
   */
  public static boolean isKnown(Request step) {
    return step.scope().run().read(state -> new Claims(step.scope()).isKnown(step));
  }

  String ownKey() {
    return place.own();
  }

  /** Throws if a node cannot be asked, or its chain is not the journal's. */
  public void check(List<Chain> chains) {
    run.chains.admit(chains, step.hasLeave());
  }

  /** Returns the hashes of a write's transaction, if that may be on its way. */
  public List<String> hashesInFlight() {
    return run.read(
        now ->
            now.step(key).isInFlight()
                ? now.step(key).open().stream().map(SignedTransaction::hash).toList()
                : List.of());
  }

  /** Checks the step's chains, and asks the {@link Rules}. */
  public Decision decide(List<Chain> chains) {
    Optional<String> refusal = run.chains.admit(chains, step.hasLeave());
    if (refusal.isPresent()) {
      return new Decision.Refuse(refusal.get());
    }
    synchronized (journal) {
      Decision decision = rules().decide();
      boolean isNew = decision instanceof Decision.Attempt || decision instanceof Decision.Refuse;
      // A write is judged by the operations that the script has come to, so those are recorded.
      if (isNew && step.write() != null && run.recordMeetings()) {
        decision = rules().decide();
      }
      adopt(decision);
      return decision;
    }
  }

  private Rules rules() {
    return new Rules(
        state,
        run.progress,
        run.madeElsewhere,
        c -> rechecked || run.chains.knows(c),
        verdicts,
        step,
        place);
  }

  private void adopt(Decision decision) {
    if (decision instanceof Decision.Replay replay) {
      rules().writesOf(replay.result()).forEach(write -> claims.succeeded(write.key()));
      isProven |= Objects.equals(replay.result().captures(), step.captures());
      finished(replay.result().position());
    } else if (decision instanceof Decision.Recheck) {
      rechecked = true;
    } else if (decision instanceof Decision.Unrecorded unrecorded) {
      parent.beyondRecords = true;
      parent
          .outwards()
          .filter(Scope::onlyReplays)
          .forEach(scope -> scope.reopened |= unrecorded.reopens());
    } else if (decision instanceof Decision.Attempt attempted && attempted.reopens()) {
      reopen();
    }
    if (decision instanceof Decision.Fail fail) {
      parent.metFailure(fail.failure(), step.captures());
    }
    if (step.write() != null
        && (decision instanceof Decision.Fail || decision instanceof Decision.Attempt)) {
      claims.asked(key);
    }
  }

  public void reopen() {
    synchronized (journal) {
      journal.append(new JournalRecord.Reopened(key));
      reopened = true;
    }
  }

  /**
   * Notes how a handler has run over a result's records.
   *
   * @param sameSteps whether it asked for just that result's steps; absent if it threw on its way
   */
  public void verified(Result result, Scope run, Optional<Boolean> sameSteps) {
    synchronized (journal) {
      isProven = sameSteps.orElse(false) && !run.hasOperations();
      // A check that held before the writes, such as for funds, need not hold after them.
      verdicts.put(result, sameSteps.orElseGet(() -> !rules().isAnotherTurnThan(result)));
    }
  }

  /** Begins an attempt of a write. */
  public WriteLog log(Chain chain, Decision.Attempt decision) {
    run.chains.compareWith(run.neighbours(), chain);
    log = new StepLog(run, chain, key, requireNonNull(step.write()).replacing(decision.replaces()));
    return log;
  }

  /** Begins an attempt of an operation. */
  public Scope enter() {
    return enterUpTo(Scope.LIVE);
  }

  /** Begins a run of an operation's handler over the records before a position. */
  public Scope enterUpTo(long position) {
    synchronized (journal) {
      abandonAttempt();
      attempt = new Scope(run, step, key, position);
      return attempt;
    }
  }

  /** Takes back what the handler has asked for. */
  public void abandonAttempt() {
    synchronized (journal) {
      if (attempt != null) {
        claims.forget(attempt);
        attempt = null;
      }
    }
  }

  /** Counts all that a failed operation had written as asked for, however far its handler came. */
  public void replayedUpTo(Failure failure) {
    synchronized (journal) {
      Claims inner = new Claims(requireNonNull(attempt));
      for (StepState write : state.writesIn(key)) {
        if (run.progress.isTaken(write.key()) || write.writtenAt() > failure.position()) {
          continue;
        }
        if (write.succeededBefore(failure.position())) {
          inner.succeeded(write.key());
        } else {
          inner.asked(write.key());
        }
      }
    }
  }

  public boolean hasResult() {
    return run.read(now -> !now.step(key).results().isEmpty());
  }

  public Optional<JournalRecord.Retried> retryToResume() {
    return run.read(now -> now.step(key).retryToResume(step.forced()));
  }

  public void retried(int number, JsonNode input) {
    synchronized (journal) {
      journal.append(new JournalRecord.Retried(key, number, input));
    }
  }

  /** Returns whether the last attempt has left a transaction on its way. */
  public boolean hasLeftUnresolved() {
    return run.read(
        now ->
            (attempt == null ? List.of(key) : attempt.writes.keySet())
                .stream().anyMatch(write -> now.step(write).isUnresolved()));
  }

  public void succeeded(StoredReport report) {
    synchronized (journal) {
      Boolean forced = flag(step.forced());
      if (attempt != null) {
        isProven =
            !attempt.hasOperations()
                || attempt.writes.keySet().stream().anyMatch(this::isOfItsOwnMaking);
        dropMeeting();
        run.recordMeetings();
      }
      journal.append(
          log != null
              ? log.done(forced, report)
              : new JournalRecord.Done(
                  key, forced, null, null, null, step.captures(), listedWrites(), report));
      finished(state.position());
    }
  }

  /** It may have signed a write in an earlier run, which was cut off. */
  private boolean isOfItsOwnMaking(String write) {
    long writtenAt = state.step(write).writtenAt();
    return writtenAt > claimedAt
        || (StepKeys.isInside(write, key) && state.step(key).wasMetBy(step.captures(), writtenAt));
  }

  /** Returns the writes that the attempt has made, unless they are all that succeeded inside it. */
  private @Nullable List<String> listedWrites() {
    TreeSet<String> own = new TreeSet<>();
    (attempt == null ? Map.<String, Boolean>of() : attempt.writes)
        .forEach(
            (write, succeeded) -> {
              if (succeeded) {
                own.add(write);
              }
            });
    List<String> inside =
        state.writesIn(key).stream()
            .filter(write -> !write.results().isEmpty())
            .map(StepState::key)
            .toList();
    return inside.equals(List.copyOf(own)) ? null : List.copyOf(own);
  }

  /** Ends a step that has its result. */
  private void finished(long resultAt) {
    synchronized (journal) {
      String captures = step.captures();
      if (step.write() != null) {
        claims.succeeded(key);
      } else if (captures != null) {
        List<String> known = state.step(key).captures();
        claims.finished(
            key,
            !captures.equals(Captures.NONE) && state.step(key).isSharedWithOthersThan(captures),
            resultAt);
        if (meeting != null && !isProven && !known.isEmpty() && !known.get(0).equals(captures)) {
          claims.guessed(step, place, meeting);
        }
        if (known.contains(captures)) {
          dropMeeting();
        }
      }
    }
  }

  /**
   * Without a write or a final failure inside it, nothing depends on a meeting but the captured
   * values.
   */
  private void dropMeeting() {
    List<JournalRecord.Meeting> unrecorded = run.meetings.get(key);
    if (unrecorded != null
        && state.writesIn(key).isEmpty()
        && state.fallbacks().stoodInFor(key + "/").findAny().isEmpty()) {
      unrecorded.remove(meeting);
      run.meetings.remove(key, List.of());
    }
  }

  /**
   * Records a failed attempt.
   *
   * @param revert the chain's own verdict, if there is one
   * @param thrown whether the script will see it
   */
  public void failed(
      StoredReport report,
      Throwable failure,
      @Nullable JsonNode revert,
      boolean diverged,
      boolean thrown) {
    synchronized (journal) {
      if (parent.onlyReplays()) {
        return;
      }
      run.recordMeetings();
      journal.append(
          new JournalRecord.Failed(
              place.own(),
              thrown,
              step.chain(),
              revert,
              step.write(),
              key.equals(place.own()) ? null : key,
              step.captures(),
              failure.getClass().getName(),
              flag(diverged),
              flag(step.hasLeave() && !reopened),
              flag(step.forced() && !reopened),
              report));
      parent.sawFailure(report.id());
    }
  }

  /** A record leaves out what is false. */
  private static @Nullable Boolean flag(boolean value) {
    return value ? true : null;
  }

  /** Ends a step that has thrown, so that executing it again is another try of it. */
  public void release() {
    synchronized (journal) {
      claims.release(step, place);
      if (attempt != null) {
        claims.failed(step, attempt);
      }
    }
  }
}
