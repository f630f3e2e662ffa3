package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.ProcessLock;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The journals of one environment. */
public final class Ledger {
  private record Read(long size, FileTime modified, JournalState state) {}

  private final Path folder;
  private final Map<String, Read> read = new ConcurrentHashMap<>();

  public Ledger(Path folder) {
    this.folder = folder;
  }

  public Path folder() {
    return folder;
  }

  public ChangesetFiles files(String id) {
    return new ChangesetFiles(folder, id);
  }

  public SortedSet<String> ids() {
    Path journals = folder.resolve("journals");
    try (Stream<Path> files = Files.exists(journals) ? Files.list(journals) : Stream.empty()) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(name -> name.endsWith(ChangesetFiles.JOURNAL) && !name.startsWith("."))
          .map(name -> name.substring(0, name.length() - ChangesetFiles.JOURNAL.length()))
          .collect(Collectors.toCollection(TreeSet::new));
    } catch (IOException e) {
      throw new InvalidFileException(journals + ": cannot list it: " + DurableFiles.cause(e));
    }
  }

  /** Returns what a journal holds now, which is nothing if there is none. It takes no lock. */
  public ChangesetRecord record(String id) {
    return new ChangesetRecord(id, Files.exists(journal(id)) ? state(id) : new JournalState());
  }

  private Path journal(String id) {
    return folder.resolve("journals").resolve(id + ChangesetFiles.JOURNAL);
  }

  /** Each step of a pipeline looks at the journals of all others, so they are read once. */
  private JournalState state(String id) {
    try {
      BasicFileAttributes now = Files.readAttributes(journal(id), BasicFileAttributes.class);
      Read known = read.get(id);
      if (known == null
          || known.size() != now.size()
          || !known.modified().equals(now.lastModifiedTime())) {
        known = new Read(now.size(), now.lastModifiedTime(), Journal.read(journal(id)));
        read.put(id, known);
      }
      return known.state();
    } catch (IOException e) {
      throw new JournalException(
          journal(id) + ": cannot read the journal: " + DurableFiles.cause(e), e);
    }
  }

  /** Does work while no other thread or process applies anything in this folder. */
  public <T> T locked(String who, Function<Held, T> work) {
    return ApplyLock.holding(folder, who, lock -> work.apply(new Held(lock)));
  }

  /** The right to open journals, for as long as the lock is held. */
  public final class Held {
    private final ProcessLock lock;

    /** Under the lock only the journals that are opened here change, so the rest are read once. */
    private final SortedMap<String, JournalState> states = new TreeMap<>();

    private final Set<String> open = new HashSet<>();
    private @Nullable Set<String> stale;

    private Held(ProcessLock lock) {
      this.lock = lock;
    }

    public Ledger ledger() {
      return Ledger.this;
    }

    public <T> T journaled(String id, Function<Bundle, T> script) {
      ChangesetFiles files = files(id);
      // Before an empty journal is made, which would be in the way of the real one.
      if (!Files.exists(files.journal())) {
        files.requireNoOutput();
      }
      noteOpen(id);
      try (Bundle bundle = Bundle.journaled(files.journal())) {
        Run run = Run.of(bundle);
        if (!run.read(journal -> journal.hasFinished(ChangesetRecord.APPLY))) {
          files.requireNoOutput();
        }
        run.share(lock, () -> othersThan(id));
        try {
          return script.apply(bundle);
        } finally {
          // A changeset has checked that its proposals hold these, so closing need not warn.
          bundle.prepared();
        }
      } finally {
        noteClosed(id);
      }
    }

    private synchronized void noteOpen(String id) {
      open.add(id);
    }

    private synchronized void noteClosed(String id) {
      open.remove(id);
      if (stale != null) {
        stale.add(id);
      }
    }

    private synchronized SortedMap<String, JournalState> othersThan(String own) {
      Set<String> changed = new HashSet<>(stale == null ? ids() : stale);
      changed.addAll(open);
      try {
        for (String id : changed) {
          // Some file systems do not tell names apart by case.
          if (Files.exists(journal(id)) && !Files.isSameFile(journal(id), journal(own))) {
            states.put(id, state(id));
          }
        }
        stale = new HashSet<>();
        SortedMap<String, JournalState> others = new TreeMap<>(states);
        others.remove(own);
        return others;
      } catch (IOException e) {
        throw new JournalException(
            folder.resolve("journals") + ": cannot read it: " + DurableFiles.cause(e), e);
      }
    }
  }
}
