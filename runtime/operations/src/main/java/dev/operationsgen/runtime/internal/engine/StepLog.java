package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The journal as the sender of one write sees it. */
final class StepLog implements WriteLog {
  private final Run run;
  private final Journal journal;
  private final Chain chain;
  private final String key;
  private final JournalRecord.Write write;
  private @Nullable Map<String, String> checkpoint;
  private @Nullable PreparedWrite prepared;

  StepLog(Run run, Chain chain, String key, JournalRecord.Write write) {
    this.run = run;
    this.journal = run.journal;
    this.chain = chain;
    this.key = key;
    this.write = write;
  }

  JournalRecord.Done done(@Nullable Boolean forced, StoredReport report) {
    JournalRecord.Write brief =
        new JournalRecord.Write(write.chain(), write.summary(), null, write.replaces());
    return new JournalRecord.Done(key, forced, brief, checkpoint, prepared, null, null, report);
  }

  @Override
  public List<SignedTransaction> open() {
    return run.read(state -> state.step(key).open());
  }

  @Override
  public boolean wasRefused() {
    return run.read(state -> state.step(key).wasRefused());
  }

  @Override
  public boolean revertedInEarlierRun() {
    return run.read(state -> state.revertedInEarlierRun(key));
  }

  @Override
  public List<WriteLog> othersOpen(String account) {
    List<WriteLog> others =
        new ArrayList<>(
            run.read(
                state ->
                    openIn(state, account)
                        .filter(step -> !step.key().equals(key))
                        .map(step -> new StepLog(run, chain, step.key(), step.write()))
                        .toList()));
    for (Neighbours.Neighbour neighbour : run.neighbours().all()) {
      openIn(neighbour.state(), account)
          .filter(step -> neighbour.isOn(chain))
          .forEach(step -> others.add(new NoLog(step.open())));
    }
    return others;
  }

  private Stream<StepState> openIn(JournalState state, String account) {
    return state
        .unresolvedIn(StepKeys.ROOT)
        .filter(step -> step.write().chain().equals(write.chain()))
        .filter(step -> step.open().get(0).account().equals(account));
  }

  @Override
  public List<String> usedSlots(String account) {
    return run.read(state -> state.usedSlots(write.chain(), account));
  }

  @Override
  public List<String> refusedSlots(String account) {
    return run.read(state -> state.refusedSlots(write.chain(), account));
  }

  @Override
  public boolean belongsToAnother(String hash) {
    return run.read(state -> state.signerOf(hash).map(signer -> !signer.key().equals(key)))
        .orElseGet(
            () ->
                run.neighbours().all().stream()
                    .anyMatch(neighbour -> neighbour.state().signerOf(hash).isPresent()));
  }

  @Override
  public void signed(SignedTransaction transaction) {
    synchronized (journal) {
      journal.append(new JournalRecord.Signed(key, write, transaction));
    }
  }

  @Override
  public void refused() {
    appendIfOpen(new JournalRecord.Refused(key));
  }

  @Override
  public void wentOut() {
    appendIfOpen(new JournalRecord.Surfaced(key));
  }

  @Override
  public void seenMined() {
    if (!run.read(state -> state.step(key).wasSeenMined())) {
      appendIfOpen(new JournalRecord.Mined(key));
    }
  }

  @Override
  public void ended(Ending ending) {
    appendIfOpen(new JournalRecord.Ended(key, ending));
  }

  @Override
  public void confirmed(Map<String, String> where) {
    checkpoint = new TreeMap<>(where);
  }

  @Override
  public void prepared(PreparedWrite transaction) {
    prepared = transaction;
  }

  @Override
  public void sendingTo(String address) {
    synchronized (journal) {
      run.prepared.warnIfOvertaking(write, address);
    }
  }

  /** The step's own thread and one that cancels may both see the same ending. */
  private void appendIfOpen(JournalRecord record) {
    synchronized (journal) {
      if (!open().isEmpty()) {
        journal.append(record);
      }
    }
  }
}
