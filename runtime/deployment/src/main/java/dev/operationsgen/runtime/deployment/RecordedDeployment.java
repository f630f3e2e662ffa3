package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Neighbours;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A deployment in one of an environment's journals, under the key of one that is wanted now.
 *
 * @param neighbour its journal, unless that is this run's
 * @param ref absent while its transaction is open
 */
record RecordedDeployment(
    Neighbours.@Nullable Neighbour neighbour,
    String step,
    boolean hasSameCode,
    @Nullable AddressRef ref,
    List<SignedTransaction> open) {

  /** Returns those that took effect or may still, this run's journal first. */
  static List<RecordedDeployment> allLike(Action.Deploy wanted, Run run) {
    List<RecordedDeployment> all = new ArrayList<>(ownLike(wanted, run));
    run.neighbours().all().forEach(other -> all.addAll(in(other.state(), other, wanted)));
    return all;
  }

  static List<RecordedDeployment> ownLike(Action.Deploy wanted, Run run) {
    return run.read(state -> in(state, null, wanted));
  }

  private static List<RecordedDeployment> in(
      JournalState journal, Neighbours.@Nullable Neighbour neighbour, Action.Deploy wanted) {
    return journal.writesIn(StepKeys.ROOT).stream()
        .filter(write -> write.mayHaveHappened() && wanted.hasKeyOf(write.write()))
        .map(
            write ->
                new RecordedDeployment(
                    neighbour,
                    write.key(),
                    wanted.hasCodeOf(write.write()),
                    write
                        .newestResult()
                        .map(result -> wanted.restoreOutput(result.report().get().output()))
                        .orElse(null),
                    write.open()))
        .toList();
  }

  boolean isAt(AddressRef other) {
    return ref != null && RecordKey.sameAddress(ref.address(), other.address());
  }

  boolean isIn(String scope) {
    return neighbour == null && StepKeys.isInside(step, scope);
  }

  /**
   * Returns its contract, unless its transaction, which is first followed to its end, made none.
   */
  Optional<AddressRef> settle(Action.Deploy wanted, Run run) {
    if (ref != null) {
      return Optional.of(ref);
    }
    return wanted.settle(
        neighbour == null ? run.openWrite(wanted.chain(), open.get(0).hash()) : new NoLog(open));
  }

  String source() {
    return neighbour == null ? "this journal" : "changeset " + neighbour.name();
  }
}
