package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.EarlierWrites;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a script against its journal: the checks that span steps. */
final class Run {
  private static final Logger LOG = LoggerFactory.getLogger(Bundle.class);

  /** How long a thread waits for the others to match their part of the journal. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  private record Prepared(String key, PreparedWrite write) {}

  private record Target(ChainSelector chain, String address) {}

  final Journal journal;
  private final Thread opener = Thread.currentThread();
  private final Set<ChainSelector> earlierChains;
  private final Set<Chain> admitted = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<ChainSelector> recognised = new HashSet<>();
  private final SortedMap<Long, Prepared> prepared = new TreeMap<>();
  private final Map<Target, String> awaitingMultisig = new HashMap<>();
  private final Set<Long> collected = new HashSet<>();
  private final Set<String> attempted = new HashSet<>();
  private boolean closed;

  Run(Journal journal) {
    this.journal = journal;
    this.earlierChains = journal.chains();
  }

  /** Checks, on first use, that each chain is the one that the journal knows by its selector. */
  void admit(List<Chain> chains) {
    List<Chain> unchecked;
    synchronized (journal) {
      journal.requireOpen();
      unchecked =
          chains.stream().filter(chain -> journal.isOnDisk() && !admitted.contains(chain)).toList();
    }
    unchecked.stream()
        .filter(chain -> earlierChains.contains(chain.selector()))
        .forEach(this::recognise);
    unchecked.stream()
        .filter(chain -> !earlierChains.contains(chain.selector()))
        .forEach(this::introduce);
  }

  private void recognise(Chain chain) {
    List<Map<String, String>> fingerprints;
    synchronized (journal) {
      fingerprints = journal.fingerprints(chain.selector());
    }
    for (Map<String, String> fingerprint : fingerprints) {
      Optional<String> difference = chain.differenceFrom(fingerprint);
      if (difference.isPresent()) {
        throw new JournalException(
            "the journal belongs to another chain with selector "
                + chain.selector()
                + ", or to one that was reset since: "
                + difference.get()
                + ". Use a new journal for this chain.",
            null);
      }
    }
    synchronized (journal) {
      admitted.add(chain);
      recognised.add(chain.selector());
      journal.notifyAll();
    }
  }

  private void introduce(Chain chain) {
    Map<String, String> fingerprint = chain.fingerprint();
    synchronized (journal) {
      if (!awaitOtherThreads(() -> earlierChains.isEmpty() || !recognised.isEmpty())) {
        throw new JournalException(
            "the journal belongs to chain "
                + new TreeSet<>(earlierChains)
                + ", but this run starts on chain "
                + chain.selector()
                + ". Use a new journal for this chain.",
            null);
      }
      if (!journal.chains().contains(chain.selector())) {
        journal.append(new JournalRecord.ChainSeen(chain.selector(), new TreeMap<>(fingerprint)));
      }
      admitted.add(chain);
    }
  }

  /** Returns whether every chain on which a finished operation wrote has been recognised. */
  boolean hasRecognisedChainsOf(String key) {
    synchronized (journal) {
      return recognised.containsAll(journal.earlier().chainsWrittenBy(key));
    }
  }

  /** Refuses a new write while an earlier one, which it may be a changed copy of, is unmatched. */
  void checkDivergence(String key, JournalRecord.Write write, boolean allowed) {
    synchronized (journal) {
      if (!allowed
          && awaitOtherThreads(
              () -> journal.earlier().conflictWith(key, write.chain()).isEmpty())) {
        return;
      }
      Optional<EarlierWrites.Conflict> conflict =
          journal.earlier().conflictWith(key, write.chain());
      if (conflict.isPresent() && !allowed) {
        throw new DivergenceException(conflict.get().summary(), write.summary());
      }
      if (conflict.isPresent()) {
        Warnings.warn(LOG, "diverging from the journal's " + conflict.get().summary());
        journal.append(new JournalRecord.Waived(conflict.get().replaced()));
        journal.earlier().matched(conflict.get().replaced());
      }
    }
  }

  /**
   * Threads start in any order, so one of them may be ahead of the part of the journal it needs.
   */
  private boolean awaitOtherThreads(BooleanSupplier condition) {
    long deadline =
        System.nanoTime() + (Thread.currentThread().equals(opener) ? 0 : GRACE.toNanos());
    try {
      while (!condition.getAsBoolean()) {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(journal, left);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Notes that a step has its result, and lists what it prepared. */
  void finished(String key) {
    synchronized (journal) {
      for (Journal.PreparedAt each : journal.preparedBy(key)) {
        PreparedWrite write = each.write();
        if (prepared.putIfAbsent(each.position(), new Prepared(each.step(), write)) == null) {
          awaitingMultisig.put(new Target(write.chainSelector(), write.to()), write.operationId());
        }
      }
    }
  }

  void matched(String key) {
    synchronized (journal) {
      journal.earlier().matched(key);
      journal.notifyAll();
    }
  }

  void attempting(String write) {
    synchronized (journal) {
      attempted.add(write);
      matched(write);
    }
  }

  void entered(String key) {
    synchronized (journal) {
      journal.earlier().entered(key);
      journal.notifyAll();
    }
  }

  void warnIfOvertaking(ChainSelector chain, String address, String operationId) {
    synchronized (journal) {
      String waiting = awaitingMultisig.get(new Target(chain, address));
      if (waiting != null) {
        Warnings.warn(
            LOG,
            operationId
                + " is sent to "
                + address
                + " ahead of "
                + waiting
                + ", which was prepared for a multisig");
      }
    }
  }

  List<PreparedWrite> collectPrepared(String scope) {
    synchronized (journal) {
      List<PreparedWrite> writes = new ArrayList<>();
      prepared.forEach(
          (position, each) -> {
            if (StepKeys.isInside(each.key(), scope)) {
              collected.add(position);
              writes.add(each.write());
            }
          });
      return List.copyOf(writes);
    }
  }

  Optional<WriteLog> openWrite(Chain chain, String hash) {
    admit(List.of(chain));
    return openWrite(hash);
  }

  Optional<WriteLog> openWrite(String hash) {
    synchronized (journal) {
      return journal
          .signerOf(hash)
          .filter(key -> journal.open().containsKey(key))
          .map(key -> new StepLog(this, key, journal.step(key).write()));
    }
  }

  List<String> unresolved() {
    synchronized (journal) {
      return unresolvedSteps().map(Run::newestHash).toList();
    }
  }

  /**
   * Like {@link #hasUnresolved}, without the transactions of earlier runs that a later attempt may
   * still take up.
   */
  boolean hasLeftUnresolved(String key) {
    synchronized (journal) {
      return StepKeys.atOrInside(journal.open(), key).entrySet().stream()
          .anyMatch(step -> step.getValue().isUnresolved() && attempted.contains(step.getKey()));
    }
  }

  Optional<JsonNode> outputOfNamesake(String key) {
    synchronized (journal) {
      return journal.outputOfNamesake(key);
    }
  }

  boolean hasUnresolved(String key) {
    synchronized (journal) {
      return StepKeys.atOrInside(journal.open(), key).values().stream()
          .anyMatch(StepState::isUnresolved);
    }
  }

  private Stream<StepState> unresolvedSteps() {
    return journal.open().values().stream().filter(StepState::isUnresolved);
  }

  private static String newestHash(StepState step) {
    return step.open().get(step.open().size() - 1).hash();
  }

  void close() {
    synchronized (journal) {
      if (closed) {
        return;
      }
      closed = true;
      unresolvedSteps()
          .forEach(
              step ->
                  Warnings.warn(
                      LOG,
                      "transaction "
                          + newestHash(step)
                          + " is unresolved and may still be mined: "
                          + step.write().summary()));
      prepared.keySet().stream()
          .filter(position -> !collected.contains(position))
          .map(position -> requireNonNull(prepared.get(position)).write())
          .forEach(
              write ->
                  Warnings.warn(
                      LOG,
                      write.operationId()
                          + " on "
                          + write.to()
                          + " was prepared, not sent, and nobody collected it with"
                          + " bundle.prepared()"));
      journal.close();
    }
  }
}
