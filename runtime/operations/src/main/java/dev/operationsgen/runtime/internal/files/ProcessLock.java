package dev.operationsgen.runtime.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A lock file that one holder, of all threads and processes, has for long. It ends with its
 * process. It is a file of its own, since closing any handle on a file drops a process's lock on
 * it; for the same reason a process never opens a lock file that it holds.
 */
public final class ProcessLock implements AutoCloseable {
  private static final Map<Path, ProcessLock> HELD = new HashMap<>();

  /** Windows keeps readers out of a locked range, so it lies behind the holder's note. */
  private static final long LOCKED_BYTE = 1 << 20;

  private final Path file;
  private final @Nullable Object fileKey;
  private final FileChannel channel;
  private final String note;
  private final Thread taker = Thread.currentThread();

  private ProcessLock(Path file, String note) throws IOException {
    this.file = file;
    this.note = note;
    this.fileKey = fileKey(file);
    this.channel = FileChannel.open(file, StandardOpenOption.WRITE);
  }

  /** Takes the lock if it is free, and leaves a note in it for those who wait. */
  public static synchronized Optional<ProcessLock> tryAcquire(Path path, String note)
      throws IOException {
    DurableFiles.createIfAbsent(path);
    Path file = path.toRealPath();
    if (HELD.containsKey(file)) {
      return Optional.empty();
    }
    return DurableFiles.uninterrupted(() -> new ProcessLock(file, note).tryLock());
  }

  private Optional<ProcessLock> tryLock() throws IOException {
    try {
      if (channel.tryLock(LOCKED_BYTE, 1, false) != null) {
        channel.truncate(0).write(ByteBuffer.wrap(note.getBytes(UTF_8)));
        HELD.put(file, this);
      }
      return Optional.ofNullable(HELD.get(file));
    } finally {
      if (!HELD.containsKey(file)) {
        channel.close();
      }
    }
  }

  /** Returns the lock if this process holds it. */
  public static synchronized Optional<ProcessLock> heldHere(Path path) {
    return Optional.ofNullable(HELD.get(WriteLock.identity(path)));
  }

  /** Returns what the holder of a lock has said of itself. */
  public static synchronized String noteIn(Path path) throws IOException {
    Optional<ProcessLock> here = heldHere(path);
    return here.isPresent() ? here.get().note : new String(Files.readAllBytes(path), UTF_8);
  }

  public boolean wasTakenByThisThread() {
    return taker.equals(Thread.currentThread());
  }

  /** Throws if the file was deleted or replaced, after which another process can take the lock. */
  public void requireIntact() throws IOException {
    if (!Files.exists(file) || !Objects.equals(fileKey, fileKey(file))) {
      throw new IOException("the lock " + file + " was deleted or replaced during the run");
    }
  }

  private static @Nullable Object fileKey(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  @Override
  public void close() throws IOException {
    synchronized (ProcessLock.class) {
      HELD.remove(file, this);
      channel.close();
    }
  }
}
