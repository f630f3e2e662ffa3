package dev.operationsgen.runtime;

import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The journal as the sender of one write sees it. */
final class StepLog implements WriteLog {
  private final Run run;
  private final Journal journal;
  private final String key;
  private final JournalRecord.Write write;
  private final String operationId;
  private final Runnable beforeWriting;
  private @Nullable Map<String, String> checkpoint;
  private @Nullable PreparedWrite prepared;

  /** The log of a write whose step is not running. */
  StepLog(Run run, String key, JournalRecord.Write write) {
    this(run, key, write, "", () -> {});
  }

  StepLog(
      Run run, String key, JournalRecord.Write write, String operationId, Runnable beforeWriting) {
    this.beforeWriting = beforeWriting;
    this.run = run;
    this.journal = run.journal;
    this.key = key;
    this.write = write;
    this.operationId = operationId;
  }

  JournalRecord.Done done(boolean forced, StoredReport report) {
    return new JournalRecord.Done(key, forced ? true : null, write, checkpoint, prepared, report);
  }

  @Override
  public List<SignedTransaction> open() {
    synchronized (journal) {
      return journal.step(key).open();
    }
  }

  @Override
  public boolean wasRefused() {
    synchronized (journal) {
      return journal.step(key).wasRefused();
    }
  }

  @Override
  public boolean revertedInEarlierRun() {
    synchronized (journal) {
      return journal.revertedInEarlierRun(key);
    }
  }

  @Override
  public List<WriteLog> othersOpen(String account) {
    synchronized (journal) {
      List<WriteLog> others = new ArrayList<>();
      journal
          .open()
          .forEach(
              (other, step) -> {
                if (!other.equals(key)
                    && step.isUnresolved()
                    && step.write().chain().equals(write.chain())
                    && step.open().get(0).account().equals(account)) {
                  others.add(new StepLog(run, other, step.write()));
                }
              });
      return others;
    }
  }

  @Override
  public long nextNonce(String account) {
    synchronized (journal) {
      return journal.nextNonce(write.chain(), account);
    }
  }

  @Override
  public boolean belongsToAnother(String hash) {
    synchronized (journal) {
      return journal.signerOf(hash).filter(signer -> !signer.equals(key)).isPresent();
    }
  }

  @Override
  public void signed(SignedTransaction transaction) {
    beforeWriting.run();
    synchronized (journal) {
      journal.append(new JournalRecord.Signed(key, write, transaction));
    }
  }

  @Override
  public void refused() {
    appendIfOpen(new JournalRecord.Refused(key));
  }

  @Override
  public void seenMined() {
    appendIfOpen(new JournalRecord.Mined(key));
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
    beforeWriting.run();
    prepared = transaction;
  }

  @Override
  public void sendingTo(String address) {
    run.warnIfOvertaking(write.chain(), address, operationId);
  }

  /** The step's own thread and one that cancels may both see the same ending. */
  private void appendIfOpen(JournalRecord record) {
    synchronized (journal) {
      if (!journal.step(key).open().isEmpty()) {
        journal.append(record);
      }
    }
  }
}
