package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.journal.JournalState;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The journals of the other scripts that share this one's accounts. A lock keeps them still, and
 * they are read when the run first has something to sign.
 */
public final class Neighbours {
  /** One of them. */
  public static final class Neighbour {
    private final String name;
    private final JournalState state;
    private final Map<ChainSelector, Boolean> sameChain = new ConcurrentHashMap<>();

    private Neighbour(String name, JournalState state) {
      this.name = name;
      this.state = state;
    }

    public String name() {
      return name;
    }

    public JournalState state() {
      return state;
    }

    /** What was signed on a fork must never be broadcast to the real chain, or looked for there. */
    public boolean isOn(Chain chain) {
      return sameChain.computeIfAbsent(
          chain.selector(),
          selector ->
              state.fingerprints(selector).stream()
                  .allMatch(fingerprint -> chain.differenceFrom(fingerprint).isEmpty()));
    }
  }

  private final Supplier<SortedMap<String, JournalState>> journals;
  private @Nullable List<Neighbour> read;

  Neighbours(Supplier<SortedMap<String, JournalState>> journals) {
    this.journals = journals;
  }

  public synchronized List<Neighbour> all() {
    if (read == null) {
      read =
          journals.get().entrySet().stream()
              .map(f -> new Neighbour(f.getKey(), f.getValue()))
              .toList();
    }
    return read;
  }
}
