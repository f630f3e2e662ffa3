package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.ProcessLock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.LoggerFactory;

/** Lets the changesets of one folder, from any thread or process, be applied one at a time. */
final class ApplyLock {
  private static final long POLL_MILLIS = 50;

  private ApplyLock() {}

  static <T> T holding(Path folder, String who, Function<ProcessLock, T> work) {
    Path file = folder.resolve(".apply.lock");
    try (ProcessLock lock = await(file, who)) {
      return work.apply(lock);
    } catch (IOException e) {
      throw new InvalidFileException(file + ": cannot lock it: " + DurableFiles.cause(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnrecoverableException(who + " was interrupted before its turn", e);
    }
  }

  private static ProcessLock await(Path file, String who) throws IOException, InterruptedException {
    String note = who + " in process " + ProcessHandle.current().pid();
    for (String named = ""; ; Thread.sleep(POLL_MILLIS)) {
      Optional<ProcessLock> lock = ProcessLock.tryAcquire(file, note);
      if (lock.isPresent()) {
        return lock.get();
      }
      String holder = Printable.shortened(ProcessLock.noteIn(file), 200);
      if (ProcessLock.heldHere(file).filter(ProcessLock::wasTakenByThisThread).isPresent()) {
        throw new IllegalStateException(
            who
                + " would wait for ever for "
                + holder
                + ", which applies it. Inside a changeset, use environment.apply.");
      }
      if (!holder.isEmpty() && !holder.equals(named)) {
        named = holder;
        Warnings.warn(
            LoggerFactory.getLogger(StoredEnvironment.class), who + " waits for " + holder);
      }
    }
  }
}
