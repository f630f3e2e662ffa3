package dev.operationsgen.runtime.internal.journal;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.ProcessLock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A journal as one run has it open. Whoever uses it, or its state, holds this object's monitor. */
public final class Journal implements AutoCloseable {
  private final JournalState state = new JournalState();
  private final @Nullable JournalFile file;
  private final JournalText text;

  /** Written with the run's first record, so that a run which only replays changes nothing. */
  private JournalRecord.@Nullable Run start;

  private @Nullable JournalException stopped;
  private boolean closed;

  /** Opens a journal on disk, or one in memory if there is no path. */
  public Journal(@Nullable Path path) {
    file = path == null ? null : JournalFile.open(path, state);
    text = file == null ? new JournalText("the journal", new byte[0], state) : file.text;
    JournalRecord.Run run = new JournalRecord.Run(Instant.now(), JournalRecord.VERSION);
    state.apply(run, () -> run);
    start = run;
  }

  /** Returns what another script's journal holds. */
  public static JournalState read(Path path) {
    JournalState state = new JournalState();
    try {
      JournalFile.read(path, state);
      return state;
    } catch (IOException e) {
      throw new JournalException(path + ": cannot read the journal: " + DurableFiles.cause(e), e);
    }
  }

  public JournalState state() {
    return state;
  }

  public boolean isOnDisk() {
    return file != null;
  }

  /** Makes a lock a condition of every append. */
  public void require(ProcessLock lock) {
    if (file != null) {
      file.require(lock);
    }
  }

  /** Adds a record to the file and then to the state. */
  public void append(JournalRecord record) {
    requireWritable();
    if (start != null) {
      text.add(start);
      start = null;
    }
    Supplier<JournalRecord> stored = text.add(record);
    if (file != null) {
      try {
        // Nothing is done on the strength of a meeting until a later record has been forced.
        file.append(
            !(record instanceof JournalRecord.Met || record instanceof JournalRecord.Together));
      } catch (JournalException e) {
        // After a failed write nothing is known of what the disk holds.
        throw stop(e);
      }
    }
    state.apply(record, stored);
  }

  /** Refuses every further record, and so every further write, of this run. */
  public JournalException stop(JournalException reason) {
    stopped = reason;
    return reason;
  }

  private void requireWritable() {
    requireOpen();
    if (stopped != null) {
      throw new JournalException(String.valueOf(stopped.getMessage()), stopped);
    }
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the bundle is closed");
    }
  }

  public boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    closed = true;
    if (file != null) {
      file.close();
    }
  }
}
