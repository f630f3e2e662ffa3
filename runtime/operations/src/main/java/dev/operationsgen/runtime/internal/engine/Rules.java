package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.engine.Progress.Unasked;
import dev.operationsgen.runtime.internal.journal.Attempts;
import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.Fallbacks;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.Result;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.journal.Traits;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Whether a step is replayed, attempted or refused. It is a function of the journal's records, of
 * which of them the run has asked for, and of the step. It changes nothing, and asks no clock,
 * thread or node.
 *
 * <ol>
 *   <li>A failure that the script went on from is thrown again.
 *   <li>A recorded result is replayed.
 *   <li>A transaction that was signed is taken up.
 *   <li>A new write is refused while it may stand in for a step that is in doubt.
 *   <li>A new write is refused while it may be a changed copy of one that was not asked for, here
 *       or in a journal whose script is gone.
 *   <li>All else is attempted.
 * </ol>
 *
 * @param madeElsewhere for writes that no script accounts for any more, by their names, the journal
 *     that has each
 * @param isChecked whether a chain is known to be the one that the journal was written on
 * @param verdicts for each result that was verified, whether the handler is the one that gave it
 */
record Rules(
    JournalState journal,
    Progress progress,
    Map<String, String> madeElsewhere,
    Predicate<ChainSelector> isChecked,
    Map<Result, Boolean> verdicts,
    Request step,
    Place place) {

  Decision decide() {
    StepState recorded = journal.step(place.key());
    boolean forcing = step.forced() && recorded.results().stream().noneMatch(Result::forced);

    Optional<Failure> failure = step.scope().nextFailureOf(recorded, step.captures());
    boolean reopens = failure.isPresent();
    if (reopens && !isToBeTriedAnew(recorded, failure.get(), forcing)) {
      return new Decision.Fail(failure.get());
    }

    // An open transaction beside a result comes from forcing, and must be followed to its end.
    List<Result> results = forcing || recorded.isUnresolved() ? List.of() : freeResults(recorded);
    Optional<Result> own = results.stream().filter(this::isOwn).findFirst();
    if (own.isPresent()) {
      return writesOf(own.get()).map(write -> write.write().chain()).allMatch(isChecked)
          ? new Decision.Replay(own.get())
          : new Decision.Recheck(own.get());
    }
    Optional<Result> unverified =
        results.stream()
            .filter(each -> each.hasChildren() && !verdicts.containsKey(each))
            .findFirst();
    if (unverified.isPresent()) {
      return new Decision.Verify(unverified.get());
    }

    if (step.scope().onlyReplays()) {
      return new Decision.Unrecorded(reopens);
    }
    JournalRecord.Write write = step.write();
    if (write == null || recorded.hasEffect()) {
      return new Decision.Attempt(reopens, null);
    }

    Optional<String> doubt = doubt(write);
    if (doubt.isPresent()) {
      return new Decision.Refuse(doubt.get());
    }

    Optional<StepState> original = original(write);
    if (step.hasLeave() || reopens) {
      return new Decision.Attempt(reopens, original.map(StepState::key).orElse(null));
    }
    return original
        .map(other -> Advice.diverges(Advice.recorded(other), write.summary()))
        .or(() -> changedPrimary().map(id -> Advice.changesAFailedStep(id, write.summary())))
        .or(
            () ->
                Optional.ofNullable(madeElsewhere.get(step.name()))
                    .map(other -> Advice.repeatsAnother(other, write.summary())))
        .<Decision>map(Decision.Refuse::new)
        .orElse(new Decision.Attempt(false, null));
  }

  // 1. Failures. Fallbacks finds those that the script went on from.

  /** What an operation is told does not reach a failure that its own handler has dealt with. */
  private boolean isToBeTriedAnew(StepState recorded, Failure failure, boolean forcing) {
    if (forcing && failure.record().forced() == null) {
      return true;
    }
    return !recorded.isUnresolved()
        && step.andAroundWithin(failure.caughtIn())
            .anyMatch(
                each ->
                    each.anew()
                        || (each.leave()
                            && recorded.results().isEmpty()
                            && isLeaveFor(failure, each)));
  }

  /**
   * Leave answers a refusal. It is meant for another failure only if it was not there before that,
   * and has no refusal to answer.
   */
  private boolean isLeaveFor(Failure failure, Request holder) {
    return failure.record().diverged() != null
        || (failure.record().leave() == null && !journal.hasRefused(holder.id()));
  }

  // 2. Results. Without one of its own, an operation's handler runs, and its steps are decided.

  /** Returns those whose writes serve no other step, the newest first. */
  private List<Result> freeResults(StepState recorded) {
    return recorded.results().stream()
        .filter(result -> step.captures() == null || isFree(result))
        .sorted(Comparator.comparing(Result::position).reversed())
        .toList();
  }

  private boolean isFree(Result result) {
    // A handler that swallowed an unknown outcome has given its answer without knowing it.
    boolean isGuess =
        !Captures.NONE.equals(step.captures())
            && result.unsettled().stream().map(journal::step).anyMatch(StepState::mayHaveHappened);
    return !isGuess && writesOf(result).map(StepState::key).noneMatch(progress::isTaken);
  }

  private boolean isOwn(Result result) {
    String captures = step.captures();
    if (captures == null || captures.equals(Captures.NONE) || captures.equals(result.captures())) {
      return true;
    }
    if (verdicts.containsKey(result)) {
      return verdicts.get(result);
    }
    if (result.captures() == null) {
      return !place.hasTwins() || writesOf(result).findAny().isEmpty();
    }
    // A handler without steps cannot show by running whether it is the same.
    return !result.hasChildren() && !isAnotherTurnThan(result);
  }

  /** Returns whether the captured values differ as those of two turns of a loop do. */
  boolean isAnotherTurnThan(Result result) {
    return step.captures() != null
        && result.captures() != null
        && (place.twinsDiffer() || !Captures.haveSamePlaces(step.captures(), result.captures()));
  }

  /** Returns the writes that an operation's result stands for. */
  Stream<StepState> writesOf(Result result) {
    List<String> listed = result.writes();
    return listed != null
        ? listed.stream().map(journal::step)
        : journal.writesIn(place.key()).stream()
            .filter(write -> write.succeededBefore(result.position()));
  }

  // 4. Doubt. A failure does not always mean that nothing happened.

  private Optional<String> doubt(JournalRecord.Write write) {
    Fallbacks fallbacks = journal.fallbacks();
    return fallbacks
        .thrown()
        .flatMap(
            failure ->
                fallbacks
                    .forkIfAfter(failure, place.own())
                    .filter(fork -> !step.hasLeaveWithin(fork.scope()))
                    .flatMap(fork -> doubtOf(failure, fork.scope(), write))
                    .stream())
        .findFirst();
  }

  private Optional<String> doubtOf(
      Fallbacks.Thrown failure, String scope, JournalRecord.Write write) {
    JournalRecord.Failed failed = failure.record();
    if (failure.isRefusal()) {
      String refusal = Objects.requireNonNull(failed.report().error()).message();
      return Optional.of(Advice.followsRefusal(refusal, write.summary()));
    }
    return writesBehind(failed, scope)
        .filter(other -> other.mayHaveHappened() && !progress.isTaken(other.key()))
        .filter(other -> other.isInFlight() || why(other) == Unasked.NOT_YET)
        .findFirst()
        .map(other -> Advice.followsOneInDoubt(other.write().summary(), write.summary()));
  }

  /** Returns the writes that a failure may have left open, or kept the script from coming to. */
  private Stream<StepState> writesBehind(JournalRecord.Failed failed, String scope) {
    Stream<StepState> own = journal.writesIn(failed.recordedUnder()).stream();
    Stream<StepState> beforeAChangeOfInput = inOtherVersions(failed.step(), progress::unasked);
    Stream<StepState> behindTheSameNode =
        failed.chain() == null || failed.cause() != null
            ? Stream.empty()
            : progress
                .unasked(scope + "/")
                .filter(other -> other.write().chain().equals(failed.chain()));
    return Stream.of(own, beforeAChangeOfInput, behindTheSameNode).flatMap(writes -> writes);
  }

  /**
   * Finds steps in what may be an operation around this one, as it was before its input changed.
   */
  private Stream<StepState> inOtherVersions(
      String key, Function<String, Stream<StepState>> byPrefix) {
    return StepKeys.labelsAround(key)
        .flatMap(byPrefix)
        .filter(other -> !StepKeys.areOnOnePath(key, other.key()))
        .filter(
            other -> {
              StepKeys.Fork fork = StepKeys.fork(key, other.key());
              return hasOneLabel(fork) && !journal.attempts().haveRunTogether(fork);
            });
  }

  // 5. Changed copies.

  /** Returns the unasked write of which a new one is most likely a changed copy. */
  private Optional<StepState> original(JournalRecord.Write write) {
    return progress
        .unasked(StepKeys.ROOT)
        .filter(other -> !other.key().equals(place.key()))
        .filter(other -> other.write().chain().equals(write.chain()) || isOfAnotherInput(other))
        .filter(other -> mayBeCopyOf(other, write) && !isReplaced(other, write))
        .min(
            Comparator.comparing((StepState other) -> distance(other, write))
                .thenComparing(StepState::writtenAt));
  }

  /**
   * Returns the id of a failed step whose fallback has written, if this may be its changed copy.
   */
  private Optional<String> changedPrimary() {
    return inOtherVersions(place.key(), journal.fallbacks()::stoodInFor)
        .map(failed -> failed.failures().get(0).record().report().definition().id())
        .findFirst();
  }

  /** A retry's input may have chosen the chain, and cannot always be restored from its record. */
  private boolean isOfAnotherInput(StepState other) {
    return step.scope()
        .outwards()
        .filter(scope -> StepKeys.isInside(other.key(), scope.key()))
        .anyMatch(scope -> journal.step(scope.key()).retryToResume(scope.isForced()).isPresent());
  }

  private boolean mayBeCopyOf(StepState other, JournalRecord.Write write) {
    Traits old = other.write().traits();
    boolean identical = StepKeys.nameOf(other.key()).equals(step.name());
    if (why(other) == Unasked.PASSED_OVER) {
      return identical;
    }
    if (why(other) == Unasked.HANDED_OVER) {
      return Traits.haveOneCall(old, write.traits())
          && !Traits.haveOtherParties(old, write.traits());
    }
    StepKeys.Fork fork = StepKeys.fork(place.key(), other.key());
    Attempts attempts = journal.attempts();
    if (attempts.wereTogether(fork) && !mayBeOneOperation(fork)) {
      return false;
    }
    if (StepKeys.scopeOf(other.key()).equals(step.scope().key())) {
      return true;
    }
    // What looked like the next turn of a loop may have been this one's fallback.
    if (attempts.wasPassed(fork) && !identical && Traits.haveOneParty(old, write.traits())) {
      return true;
    }
    // An equal operation has used it, and this may be that operation after an edit.
    if (identical
        && other.isLent()
        && StepKeys.nameOf(fork.first()).equals(StepKeys.nameOf(fork.second()))) {
      return true;
    }
    if (attempts.areKeyedTurns(fork)
        || (attempts.haveRunTogether(fork) && !mayBeOneOperation(fork))) {
      return false;
    }
    boolean alike = Traits.areAlike(old, write.traits()) && !step.isKeyedWithin(fork.scope());
    return hasOneLabel(fork) || identical || alike;
  }

  /** Returns whether the branches are one operation, perhaps with its input changed. */
  private static boolean hasOneLabel(StepKeys.Fork fork) {
    return StepKeys.isOperation(fork.first())
        && StepKeys.labelOf(fork.first()).equals(StepKeys.labelOf(fork.second()));
  }

  /** Equal operations are told apart by their captured values, so not once those have changed. */
  private boolean mayBeOneOperation(StepKeys.Fork fork) {
    return StepKeys.nameOf(fork.first()).equals(StepKeys.nameOf(fork.second()))
        && (journal.step(fork.first()).captures().size() > 1
            || journal.step(fork.second()).captures().size() > 1);
  }

  /**
   * Leave covers one write, so the write that it passed goes on refusing others. Only where the one
   * with leave is plainly its edited copy, and this one is not, does it let this one by.
   */
  private boolean isReplaced(StepState other, JournalRecord.Write write) {
    Traits old = other.write().traits();
    Predicate<StepState> isPlainCopy =
        copy ->
            Traits.haveOneCall(old, write.traits())
                ? Traits.haveOneParty(old, copy.write().traits())
                : Traits.haveOneCall(old, copy.write().traits());
    return !Traits.areAlike(old, write.traits())
        && (other.isWaived()
            || other.replacement().filter(StepState::hasEffect).filter(isPlainCopy).isPresent());
  }

  private static int distance(StepState other, JournalRecord.Write write) {
    return Traits.distance(other.write().traits(), write.traits());
  }

  private Unasked why(StepState write) {
    return progress.whyUnasked(write.key()).orElse(Unasked.NOT_YET);
  }
}
