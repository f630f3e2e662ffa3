package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.files.ProcessLock;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One run of a script against its journal, whose monitor guards all that changes here. */
public final class Run {
  final Journal journal;
  final Progress progress;
  final ChainAdmission chains;
  final PreparedWrites prepared = new PreparedWrites();

  /** They are recorded only once something depends on them, so a mere replay writes nothing. */
  final NavigableMap<String, List<JournalRecord.Meeting>> meetings = new TreeMap<>();

  /** Likewise, the lists of steps that are being executed together. */
  final List<JournalRecord.Together> lists = new ArrayList<>();

  volatile Map<String, String> madeElsewhere = Map.of();

  private volatile Consumer<List<Runnable>> threads = Lanes::run;
  private volatile Neighbours neighbours = new Neighbours(TreeMap::new);
  private volatile boolean readOnly;

  private Run(Journal journal) {
    this.journal = journal;
    this.progress = new Progress(journal.state());
    this.chains = new ChainAdmission(journal);
  }

  /** Opens a journal on disk, or one in memory if there is no path, and returns the root scope. */
  public static Scope start(@Nullable Path journal) {
    return new Scope(new Run(new Journal(journal)), null, StepKeys.ROOT, Scope.LIVE);
  }

  public static Run of(Scoped bundle) {
    return bundle.scope.run();
  }

  /** Makes this run one of several scripts with the same accounts, which take turns on a lock. */
  public void share(ProcessLock lock, Supplier<SortedMap<String, JournalState>> otherJournals) {
    synchronized (journal) {
      journal.require(lock);
      neighbours = new Neighbours(otherJournals);
    }
  }

  /**
   * Has new writes refused that another journal has made. It takes their names, each with that
   * journal's.
   */
  public void refuseToRepeat(Map<String, String> writes) {
    madeElsewhere = writes;
  }

  public Neighbours neighbours() {
    return neighbours;
  }

  public void forbidWrites() {
    readOnly = true;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  /** Answers a question from the journal's state, which stays still meanwhile. */
  public <T> T read(Function<JournalState, T> question) {
    synchronized (journal) {
      return question.apply(journal.state());
    }
  }

  /** Refuses every further write of this run, also to a script that catches the exception. */
  public JournalException stop(JournalException reason) {
    return read(state -> journal.stop(reason));
  }

  /** Returns whether there were any. */
  boolean recordMeetings() {
    boolean any = !meetings.isEmpty() || !lists.isEmpty();
    if (!meetings.isEmpty()) {
      journal.append(
          new JournalRecord.Met(meetings.values().stream().flatMap(List::stream).toList()));
      meetings.clear();
    }
    lists.forEach(journal::append);
    lists.clear();
    return any;
  }

  /** Does work whose parts are steps of one list, none of which stands in for another. */
  public void together(List<Turn> turns, List<Chain> used, Runnable work) {
    JournalRecord.Together list =
        new JournalRecord.Together(turns.stream().map(Turn::ownKey).toList());
    synchronized (journal) {
      chains.announce(used);
      lists.add(list);
    }
    try {
      work.run();
    } finally {
      synchronized (journal) {
        lists.remove(list);
      }
    }
  }

  /** Runs tasks side by side, and returns once all have ended. */
  public void concurrently(List<Runnable> tasks) {
    threads.accept(tasks);
  }

  /** Sets how that is done, for a caller who needs the same order every time. */
  public void useThreads(Consumer<List<Runnable>> pool) {
    threads = pool;
  }

  public List<PreparedWrite> collectPrepared(Scope scope) {
    return read(state -> prepared.collect(key -> scope.isRoot() || scope.writes.containsKey(key)));
  }

  /** Returns whether a recorded write already serves a step of this run. */
  public boolean hasTaken(String write) {
    return read(state -> progress.isTaken(write));
  }

  public List<String> unresolved() {
    return read(state -> state.unresolvedIn(StepKeys.ROOT).map(StepState::newestHash).toList());
  }

  /** Returns the log of the open write that has signed a hash. */
  public WriteLog openWrite(Chain chain, String hash) {
    StepState step = read(state -> signerOf(hash));
    if (!step.write().chain().equals(chain.selector())) {
      throw new IllegalArgumentException(
          "transaction " + hash + " is on chain " + step.write().chain() + ", not on " + chain);
    }
    chains.admit(List.of(chain), true);
    return new StepLog(this, chain, step.key(), step.write());
  }

  public void abandon(String hash) {
    synchronized (journal) {
      StepState step = signerOf(hash);
      if (step.wasSeenMined()) {
        throw new IllegalArgumentException(
            "transaction "
                + hash
                + " has been seen in a block, so it cannot be abandoned. Run the script again with a node that gives its receipt.");
      }
      journal.append(new JournalRecord.Ended(step.key(), Ending.REPLACED));
    }
  }

  private StepState signerOf(String hash) {
    journal.requireOpen();
    return journal
        .state()
        .signerOf(hash)
        .filter(step -> step.open().stream().anyMatch(version -> version.hash().equals(hash)))
        .orElseThrow(
            () -> new IllegalArgumentException("the bundle has no open transaction " + hash));
  }

  public void close() {
    synchronized (journal) {
      if (journal.isClosed()) {
        return;
      }
      for (StepState step : journal.state().unresolvedIn(StepKeys.ROOT).toList()) {
        Warnings.warn(
            LoggerFactory.getLogger(Bundle.class),
            (step.open().get(0).account().isEmpty()
                    ? step.newestHash() + " has had no answer: "
                    : "transaction "
                        + step.newestHash()
                        + " is unresolved and may still be mined: ")
                + step.write().summary());
      }
      prepared.warnOfUncollected();
      journal.close();
    }
  }
}
