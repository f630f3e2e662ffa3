package dev.operationsgen.runtime.deployment.internal.offchain;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Makes one change once, although the service has no idempotency key. A request is on disk before
 * it leaves. One that got no answer counts as lost only after the service has not shown it for a
 * whole time-out, and only a later execution of the step sends it again.
 */
record ChangeSender<O>(Offchain offchain, Change<O> change, OffchainChange shown, WriteLog log) {
  private static final String KNOWN = "known";
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

  /** Two threads that looked at once would both send. */
  private static final Map<String, Lock> BY_SUBJECT = new ConcurrentHashMap<>();

  O send() {
    Lock turn = BY_SUBJECT.computeIfAbsent(shown.subject(), unused -> new ReentrantLock());
    turn.lock();
    try {
      return lookAndSend();
    } finally {
      turn.unlock();
    }
  }

  private O lookAndSend() {
    if (!log.open().isEmpty()) {
      Optional<O> earlier = await();
      if (earlier.isPresent()) {
        return made(earlier.get(), OffchainChange.Way.TAKEN_UP);
      }
      log.ended(Ending.CANCELLED);
    }
    JobDistributor distributor = offchain.distributor().get();
    Change.Before<O> before = change.lookBefore(distributor);
    if (before.present().isPresent()) {
      return made(before.present().get(), OffchainChange.Way.PRESENT);
    }
    offchain.listener().beforeSending(shown);
    String name = "request-" + UUID.randomUUID();
    log.signed(
        new SignedTransaction(
            "", name, name, "", false, Map.of(KNOWN, String.join("\n", before.known()))));
    return made(request(distributor), OffchainChange.Way.SENT);
  }

  private O request(JobDistributor distributor) {
    try {
      return change.send(distributor);
    } catch (RuntimeException e) {
      if (e instanceof JobDistributorException
          && !(e instanceof JobDistributorException.Unanswered)) {
        log.ended(Ending.CANCELLED);
        throw e;
      }
      return await().orElseThrow(() -> unknown(e));
    }
  }

  private Optional<O> await() {
    List<String> known = log.open().get(0).details().getOrDefault(KNOWN, "").lines().toList();
    try {
      JobDistributor distributor = offchain.distributor().get();
      long end = System.nanoTime() + distributor.timeout().toNanos();
      while (true) {
        boolean isLast = System.nanoTime() - end >= 0;
        Optional<O> found = change.find(distributor, known);
        if (found.isPresent() || isLast) {
          return found;
        }
        Thread.sleep(BETWEEN_LOOKS.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unknown(new OperationException("the wait for it was interrupted"));
    } catch (RuntimeException e) {
      throw unknown(e);
    }
  }

  private OutcomeUnknownException unknown(RuntimeException why) {
    return new OutcomeUnknownException(
        "the outcome of '"
            + shown
            + "' is unknown: "
            + why.getMessage()
            + "\nRun the step again, which looks for it before it sends anything.",
        List.of(log.open().get(0).hash()),
        why);
  }

  private O made(O output, OffchainChange.Way way) {
    offchain.listener().made(shown, way);
    return output;
  }
}
