package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.journal.Journal;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Checks, on its first use in a run, that a chain is one that the journal may be used with. */
final class ChainAdmission {
  /** The part of a fingerprint by which a family names a chain. */
  private static final String CHAIN_ID = "chainId";

  private final Journal journal;
  private final Set<ChainSelector> earlier;
  private final Set<Chain> admitted = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<ChainSelector> known = new HashSet<>();
  private final Set<ChainSelector> compared = ConcurrentHashMap.newKeySet();
  private boolean askedForEarlier;

  ChainAdmission(Journal journal) {
    this.journal = journal;
    this.earlier = journal.state().chains();
  }

  /** Returns whether this run has checked a chain. The caller holds the journal's monitor. */
  boolean knows(ChainSelector chain) {
    return !journal.isOnDisk() || known.contains(chain);
  }

  /**
   * Notes the chains of steps that run side by side, so that the next run may start on any of them,
   * whichever this one comes to. The caller holds the monitor.
   */
  void announce(List<Chain> chains) {
    expect(chains);
    chains.stream()
        .filter(chain -> journal.isOnDisk() && fingerprints(chain).isEmpty())
        .forEach(chain -> record(chain, Map.of(), false));
  }

  private void expect(List<Chain> chains) {
    askedForEarlier |= chains.stream().anyMatch(chain -> earlier.contains(chain.selector()));
  }

  /**
   * Asks the nodes, so the caller must not hold the journal's monitor.
   *
   * @return why the step is refused, if the script seems to have been pointed at another network
   * @throws JournalException if a chain is not the one that the journal knows by its selector
   */
  Optional<String> admit(List<Chain> chains, boolean leave) {
    List<Chain> unchecked;
    synchronized (journal) {
      unchecked = chains.stream().filter(c -> journal.isOnDisk() && !admitted.contains(c)).toList();
      expect(unchecked);
    }
    for (Chain chain : unchecked) {
      if (earlier.contains(chain.selector()) && !fingerprints(chain).get(0).isEmpty()) {
        recognise(chain);
      } else if (!introduce(chain, leave)) {
        return Optional.of(Advice.startsOnAnotherChain(new TreeSet<>(earlier), chain.selector()));
      }
      synchronized (journal) {
        admitted.add(chain);
        known.add(chain.selector());
      }
    }
    return Optional.empty();
  }

  private List<Map<String, String>> fingerprints(Chain chain) {
    synchronized (journal) {
      return journal.state().fingerprints(chain.selector());
    }
  }

  private void recognise(Chain chain) {
    for (Map<String, String> fingerprint : fingerprints(chain)) {
      Optional<String> difference = chain.differenceFrom(fingerprint);
      if (difference.isPresent()) {
        String message =
            Advice.notTheSameChain(new TreeSet<>(earlier), chain.selector(), difference.get());
        synchronized (journal) {
          throw journal.stop(new JournalException(message, null));
        }
      }
    }
  }

  private boolean introduce(Chain chain, boolean leave) {
    Map<String, String> fingerprint;
    try {
      fingerprint = chain.fingerprint();
    } catch (RuntimeException e) {
      // The script has this chain, so the next run may start on it, although its node is down now.
      record(chain, Map.of(), leave);
      throw e;
    }
    Map<ChainSelector, Map<String, String>> recorded;
    synchronized (journal) {
      recorded = journal.state().firstFingerprints();
    }
    requireOneSelector(chain, fingerprint, recorded, "the journal");
    return record(chain, fingerprint, leave);
  }

  /** Checks, before a run's first write to a chain, how the other scripts' journals name it. */
  void compareWith(Neighbours neighbours, Chain chain) {
    if (!compared.contains(chain.selector())) {
      Map<String, String> own = fingerprints(chain).stream().findFirst().orElse(Map.of());
      for (Neighbours.Neighbour other : neighbours.all()) {
        requireOneSelector(
            chain, own, other.state().firstFingerprints(), "changeset " + other.name());
      }
      compared.add(chain.selector());
    }
  }

  /** Under another selector every write would be new, so no leave passes this. */
  private void requireOneSelector(
      Chain chain,
      Map<String, String> own,
      Map<ChainSelector, Map<String, String>> recorded,
      String where) {
    recorded.forEach(
        (selector, other) -> {
          if (!selector.equals(chain.selector())
              && own.containsKey(CHAIN_ID)
              && own.get(CHAIN_ID).equals(other.get(CHAIN_ID))
              && chain.differenceFrom(other).isEmpty()) {
            String message = Advice.hasAnotherSelector(where, selector, chain.selector());
            synchronized (journal) {
              throw journal.stop(new JournalException(message, null));
            }
          }
        });
  }

  private boolean record(Chain chain, Map<String, String> fingerprint, boolean leave) {
    synchronized (journal) {
      boolean allowed = leave || earlier.isEmpty() || askedForEarlier;
      if (allowed && fingerprints(chain).stream().allMatch(Map::isEmpty)) {
        journal.append(new JournalRecord.ChainSeen(chain.selector(), new TreeMap<>(fingerprint)));
      }
      return allowed;
    }
  }
}
