package dev.operationsgen.evm.internal.diff;

import dev.operationsgen.core.ChainFamily.Change;
import dev.operationsgen.evm.internal.abi.Abi;
import dev.operationsgen.evm.internal.abi.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Pairs the entries of two ABIs, and says which differences break those who use the older one. */
public final class AbiDiff {
  private AbiDiff() {}

  public static List<Change> between(Abi older, Abi newer) {
    List<Entry> removed = withConstructor(older);
    List<Entry> added = withConstructor(newer);
    List<Change> changes = new ArrayList<>();
    // The surest pairs come first. An overload pairs up only with the one other of its name.
    for (Function<Entry, String> key :
        List.<Function<Entry, String>>of(Entry::key, Entry::signature, Entry::name)) {
      Function<Entry, String> ofKind = entry -> entry.kind() + key.apply(entry);
      Map<String, List<Entry>> candidates = added.stream().collect(Collectors.groupingBy(ofKind));
      removed.stream()
          .collect(Collectors.groupingBy(ofKind))
          .forEach(
              (same, before) -> {
                List<Entry> after = candidates.getOrDefault(same, List.of());
                if (before.size() == 1 && after.size() == 1) {
                  removed.removeIf(before::contains);
                  added.removeIf(after::contains);
                  new EntryDiff(before.get(0), after.get(0)).change().ifPresent(changes::add);
                }
              });
    }
    // Nobody can rely on an error being raised.
    removed.forEach(
        entry ->
            changes.add(
                new Change(
                    kindOf(entry),
                    signatureOf(entry),
                    "",
                    List.of(),
                    entry.kind() != Entry.Kind.ERROR)));
    added.forEach(
        entry -> changes.add(new Change(kindOf(entry), "", signatureOf(entry), List.of(), false)));
    changes.sort(
        Comparator.comparing(
                (Change change) -> Entry.Kind.valueOf(change.kind().toUpperCase(Locale.ROOT)))
            .thenComparing(change -> change.before().isEmpty() ? change.after() : change.before()));
    return changes;
  }

  private static List<Entry> withConstructor(Abi abi) {
    List<Entry> entries = new ArrayList<>(abi.entries());
    entries.removeIf(entry -> entry.kind() == Entry.Kind.CONSTRUCTOR);
    entries.add(abi.constructor());
    return entries;
  }

  static String kindOf(Entry entry) {
    return entry.kind().name().toLowerCase(Locale.ROOT);
  }

  static String signatureOf(Entry entry) {
    return entry.signature() + (entry.isEntryPoint() ? "()" : "");
  }
}
