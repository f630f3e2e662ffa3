package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.DurableFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

/** Lets one writer at a time, of all threads and processes, change a store. */
final class WriteLock {
  private WriteLock() {}

  /** The operating system's lock is per process, so threads take turns before they ask for it. */
  static synchronized <T> T holding(Path lockFile, Supplier<T> work) {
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

  /** Returns one name for all paths to a store. */
  static Path identity(Path store) {
    try {
      return store.toRealPath();
    } catch (IOException e) {
      return store.toAbsolutePath().normalize();
    }
  }
}
