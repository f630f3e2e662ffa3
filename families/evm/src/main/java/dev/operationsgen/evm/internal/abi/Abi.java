package dev.operationsgen.evm.internal.abi;

import dev.operationsgen.core.Location;
import java.util.List;
import java.util.Optional;

/**
 * A contract's interface.
 *
 * @param entries without repeats, in an order that does not depend on the file's
 * @param conflicting entries that share a selector with one of {@code entries} and differ from it
 * @param isLibrary whether its types show that it is a library's
 * @param text the JSON, one entry to a line
 */
public record Abi(
    List<Entry> entries,
    List<Entry> conflicting,
    boolean isLibrary,
    String text,
    Location location) {
  /** Returns its constructor, or the one that a contract has without it. */
  public Entry constructor() {
    for (Entry entry : entries) {
      if (entry.kind() == Entry.Kind.CONSTRUCTOR) {
        return entry;
      }
    }
    return new Entry(
        Entry.Kind.CONSTRUCTOR,
        "constructor",
        "constructor()",
        List.of(),
        List.of(),
        Entry.Mutability.WRITE,
        false,
        Optional.empty(),
        location);
  }

  public Optional<Entry> function(String signature) {
    for (Entry entry : entries) {
      if (entry.kind() == Entry.Kind.FUNCTION && entry.signature().equals(signature)) {
        return Optional.of(entry);
      }
    }
    return Optional.empty();
  }
}
