package dev.operationsgen.runtime.internal.files;

import dev.operationsgen.runtime.InvalidFileException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

/** Lets one writer at a time, of all threads and processes, change a store. */
public final class WriteLock {
  private WriteLock() {}

  /** The operating system's lock is per process, so threads take turns before they ask for it. */
  public static synchronized <T> T holding(Path lockFile, Supplier<T> work) {
    try {
      DurableFiles.createIfAbsent(lockFile);
      try (FileChannel channel = FileChannel.open(lockFile, StandardOpenOption.WRITE)) {
        channel.lock();
        return work.get();
      }
    } catch (IOException e) {
      throw new InvalidFileException(lockFile + ": cannot lock it: " + DurableFiles.cause(e));
    }
  }

  /** Returns the lock file that goes with a file. */
  public static Path fileFor(Path file) {
    Path real = identity(file);
    return real.resolveSibling("." + real.getFileName() + ".lock");
  }

  /** Returns one name for all paths to a store. */
  public static Path identity(Path store) {
    try {
      return store.toRealPath();
    } catch (IOException e) {
      return store.toAbsolutePath().normalize();
    }
  }
}
