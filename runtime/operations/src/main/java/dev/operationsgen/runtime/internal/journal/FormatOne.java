package dev.operationsgen.runtime.internal.journal;

import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/** The part of the reducer that only runs in format 1 need. */
final class FormatOne {
  static final String UNKNOWN_CAPTURES = "?";

  private final Set<UUID> caught = new HashSet<>();
  private long runStart;
  private boolean active;

  void apply(JournalRecord record, JournalState state, long position) {
    if (record instanceof JournalRecord.Run run) {
      active = run.version() == null;
      runStart = position;
    } else if (active) {
      applyInRun(record, state);
    }
  }

  private void applyInRun(JournalRecord record, JournalState state) {
    if (record instanceof JournalRecord.Caught failure) {
      caught.add(failure.report());
    } else if (record instanceof JournalRecord.Waived waiver) {
      state.writesIn(waiver.step()).forEach(write -> write.waived = true);
    } else if (record instanceof JournalRecord.Signed signed) {
      triedAnew(state.step(signed.step()));
      wrote(signed.step(), state);
    } else if (record instanceof JournalRecord.Done done) {
      triedAnew(state.step(done.step()));
      if (done.prepared() != null) {
        wrote(done.step(), state);
      }
    } else if (record instanceof JournalRecord.Failed failed) {
      triedAnew(state.step(failed.step()));
      if (StepKeys.isOperation(failed.step())) {
        state.captured(failed.step(), UNKNOWN_CAPTURES);
      }
    }
  }

  private static void wrote(String write, JournalState state) {
    for (String key = StepKeys.scopeOf(write); !key.isEmpty(); key = StepKeys.scopeOf(key)) {
      state.captured(key, UNKNOWN_CAPTURES);
    }
  }

  /** Those runs replayed fewer failures. One that they have gone past must not come back. */
  private void triedAnew(StepState step) {
    if (!step.failures.isEmpty()) {
      step.failures =
          step.failures.stream()
              .filter(
                  failure ->
                      failure.position() > runStart
                          || caught.contains(failure.record().report().id()))
              .toList();
    }
  }
}
