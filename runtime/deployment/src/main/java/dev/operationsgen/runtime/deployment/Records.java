package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.InvalidFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The records of one store, by key, with the history that lets a save keep another writer's work. A
 * key has several records only where a file had them so. Immutable.
 *
 * @param loaded what {@code origin} held when it was read
 * @param superseded the records that have been replaced or removed since
 */
record Records<K extends Comparable<K>, V>(
    Map<K, List<V>> current,
    @Nullable Path origin,
    Map<K, List<V>> loaded,
    Set<Map.Entry<K, List<V>>> superseded) {

  static <K extends Comparable<K>, V> Records<K, V> empty() {
    return new Records<K, V>(Map.of(), null, Map.of(), Set.of());
  }

  static <K extends Comparable<K>, V> Records<K, V> read(
      @Nullable Path origin, List<V> values, Function<V, K> keyOf) {
    Map<K, List<V>> byKey = new LinkedHashMap<>();
    values.forEach(
        value -> byKey.computeIfAbsent(keyOf.apply(value), key -> new ArrayList<>()).add(value));
    return new Records<K, V>(byKey, origin, byKey, Set.of());
  }

  List<V> get(K key) {
    return current.getOrDefault(key, List.of());
  }

  /** Returns all records: those that were read in their order, and then the rest by key. */
  List<V> values() {
    return keysAfter(Set.of()).stream().flatMap(key -> get(key).stream()).toList();
  }

  Records<K, V> only(Set<K> keys) {
    Map<K, List<V>> kept = new HashMap<>(current);
    kept.keySet().retainAll(keys);
    return new Records<K, V>(kept, null, Map.of(), Set.of());
  }

  /** Returns a copy with these keys set; an empty list removes its key. */
  Records<K, V> with(Map<K, List<V>> changes) {
    Map<K, List<V>> next = new HashMap<>(current);
    Set<Map.Entry<K, List<V>>> gone = new HashSet<>(superseded);
    changes.forEach(
        (key, values) -> {
          List<V> before = values.isEmpty() ? next.remove(key) : next.put(key, values);
          if (before != null && !before.equals(values)) {
            gone.add(Map.entry(key, before));
          }
        });
    return new Records<K, V>(next, origin, loaded, gone);
  }

  /**
   * Returns what to write over the records that are on disk now: theirs, with our changes.
   *
   * @throws InvalidFileException if a key holds something that this store has never seen
   */
  Records<K, V> over(Records<K, V> disk, Path file) {
    boolean sameFile = origin != null && origin.equals(disk.origin);
    Map<K, List<V>> merged = new LinkedHashMap<>();
    for (K key : keysAfter(disk.current.keySet())) {
      List<V> ours = get(key);
      List<V> theirs = disk.get(key);
      boolean unchangedByUs =
          ours.equals(sameFile ? loaded.getOrDefault(key, List.of()) : List.of());
      List<V> winner;
      if (superseded.contains(Map.entry(key, theirs))) {
        winner = ours;
      } else if (unchangedByUs) {
        winner = theirs;
      } else if (theirs.isEmpty() || theirs.equals(ours)) {
        winner = ours;
      } else {
        throw new InvalidFileException(
            file
                + ": it holds "
                + theirs
                + " where this store has "
                + (ours.isEmpty() ? "removed the record" : ours)
                + ". Nothing was saved, so that neither is lost.");
      }
      if (!winner.isEmpty()) {
        merged.put(key, winner);
      }
    }
    return new Records<K, V>(merged, disk.origin, merged, Set.of());
  }

  private Set<K> keysAfter(Set<K> first) {
    Set<K> keys = new LinkedHashSet<>(first);
    keys.addAll(loaded.keySet());
    keys.addAll(new TreeSet<>(current.keySet()));
    return keys;
  }
}
