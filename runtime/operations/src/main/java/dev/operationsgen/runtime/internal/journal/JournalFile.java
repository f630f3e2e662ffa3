package dev.operationsgen.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.ProcessLock;
import dev.operationsgen.runtime.internal.files.WriteLock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps the file at a journal's path equal to its text. Git and editors replace files, so every
 * append goes by the path, and is checked before and after.
 */
final class JournalFile implements AutoCloseable {
  /** Changes whenever the file does. */
  private record Stamp(@Nullable Object file, long size, @Nullable FileTime modified) {
    static Stamp of(Path path) throws IOException {
      try {
        BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
        return new Stamp(now.fileKey(), now.size(), now.lastModifiedTime());
      } catch (NoSuchFileException e) {
        return new Stamp(null, -1, null);
      }
    }
  }

  final JournalText text;
  private final Path path;
  private final ProcessLock lock;
  private final List<ProcessLock> locks = new ArrayList<>();
  private Stamp stamp;
  private int written;

  private JournalFile(Path path, ProcessLock lock, JournalState state) throws IOException {
    this.path = path;
    this.lock = lock;
    this.stamp = Stamp.of(path);
    this.text = read(path, state);
    this.written = text.length();
    locks.add(lock);
  }

  /** Locks a journal, creating it if need be, and applies its records to a state. */
  static JournalFile open(Path path, JournalState state) {
    try {
      DurableFiles.createIfAbsent(path);
      Path lockFile = WriteLock.fileFor(path);
      ProcessLock lock =
          ProcessLock.tryAcquire(lockFile, "").orElseThrow(() -> inUse(path, lockFile));
      try {
        return new JournalFile(path, lock, state);
      } catch (IOException | RuntimeException | Error e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw new JournalException(path + ": cannot open the journal: " + DurableFiles.cause(e), e);
    }
  }

  private static JournalException inUse(Path path, Path lockFile) {
    return new JournalException(
        path
            + ": the journal is in use by "
            + (ProcessLock.heldHere(lockFile).isPresent()
                ? "another bundle of this process"
                : "another process"),
        null);
  }

  /** Applies a journal's records to a state, without locking it. */
  static JournalText read(Path path, JournalState state) throws IOException {
    if (Files.exists(rescued(path))) {
      throw new JournalException(path + ": " + howToRescue(path), null);
    }
    return new JournalText(path.toString(), DurableFiles.readDurably(path), state);
  }

  /** Makes a further lock a condition of every append. */
  void require(ProcessLock other) {
    locks.add(other);
  }

  /** Writes what was added to the text, and returns once it is on disk if {@code force} is set. */
  void append(boolean force) {
    try {
      if (!isAsWritten()) {
        putBack();
      }
      DurableFiles.append(path, written, text.from(written), force);
      written = text.length();
      Stamp after = Stamp.of(path);
      if (Objects.equals(after.file(), stamp.file()) && after.size() == written) {
        stamp = after;
      } else {
        putBack();
      }
      for (ProcessLock held : locks) {
        held.requireIntact();
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** A file with a torn last line is not. */
  private boolean isAsWritten() throws IOException {
    return stamp.size() == written && Stamp.of(path).equals(stamp);
  }

  private Set<String> linesOnDisk() throws IOException {
    return Files.exists(path) ? linesOf(ByteBuffer.wrap(Files.readAllBytes(path))) : Set.of();
  }

  /** This process may hold the only copy of records whose transactions have left. */
  private void putBack() throws IOException {
    ByteBuffer own = text.from(0).limit(written);
    Set<String> ours = linesOf(own.duplicate());
    Set<String> theirs = linesOnDisk();
    if (!ours.containsAll(theirs)) {
      if (theirs.containsAll(ours)) {
        throw new IOException("something else has added to it");
      }
      DurableFiles.replace(rescued(path), own);
      throw new IOException(howToRescue(path));
    }
    DurableFiles.replace(path, own);
    stamp = Stamp.of(path);
    if (!theirs.equals(ours)) {
      Warnings.warn(
          LoggerFactory.getLogger(Journal.class),
          path + " was deleted or set back during the run, and has been written anew");
    }
  }

  /** Leaves out a torn last line, and the line ends, which git may have changed. */
  private static Set<String> linesOf(ByteBuffer content) {
    String text = ISO_8859_1.decode(content).toString();
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().collect(Collectors.toSet());
  }

  private static Path rescued(Path path) {
    return path.resolveSibling(path.getFileName() + ".rescued");
  }

  private static String howToRescue(Path path) {
    return "another file took the journal's place during a run, whose own records are in "
        + rescued(path).getFileName()
        + " beside it. Move that file over the journal, after taking out of the script any write"
        + " that only the other file records";
  }

  private JournalException cannotWrite(IOException e) {
    return new JournalException(
        path
            + ": cannot write the journal: "
            + DurableFiles.cause(e)
            + ". Nothing more is sent in this run; mend that, keep the journal, and run again.",
        e);
  }

  @Override
  public void close() {
    try (lock) {
      if (!isAsWritten()
          && !Files.exists(rescued(path))
          && !linesOnDisk().containsAll(linesOf(text.from(0).limit(written)))) {
        putBack();
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }
}
