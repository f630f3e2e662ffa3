package dev.operationsgen.evm.internal.diff;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.ChainFamily.Change;
import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.java.internal.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The differences between two versions of one function, event or error. */
final class EntryDiff {
  private final Entry before;
  private final Entry after;
  private final Set<String> notes = new LinkedHashSet<>();
  private boolean breaks;

  EntryDiff(Entry before, Entry after) {
    this.before = before;
    this.after = after;
  }

  Optional<Change> change() {
    if (!before.signature().equals(after.signature())) {
      note(true, "It is now " + after.signature() + ".");
    } else {
      compare(before.inputs(), after.inputs(), !before.isCallable());
      compareTopics();
    }
    compareResults();
    compareMutability();
    // A contract's callers never call its constructor.
    return notes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Change(
                AbiDiff.kindOf(before),
                AbiDiff.signatureOf(before),
                AbiDiff.signatureOf(after),
                List.copyOf(notes),
                breaks && before.kind() != Entry.Kind.CONSTRUCTOR));
  }

  private void note(boolean isBreaking, String sentence) {
    breaks |= isBreaking;
    notes.add(sentence);
  }

  private void compareTopics() {
    if (!indexed(before).equals(indexed(after))) {
      note(true, "Its indexed fields were " + names(before) + ", and are " + names(after) + ".");
    }
    if (before.anonymous() != after.anonymous()) {
      note(true, after.anonymous() ? "It is now anonymous." : "It is no longer anonymous.");
    }
  }

  private static List<Boolean> indexed(Entry event) {
    return event.inputs().stream().map(Parameter::indexed).toList();
  }

  private static String names(Entry event) {
    return event.inputs().stream()
        .filter(Parameter::indexed)
        .map(field -> field.name().isEmpty() ? field.type().canonical() : field.name())
        .collect(joining(", ", "(", ")"));
  }

  private void compareResults() {
    List<String> old = typesOf(before.outputs());
    List<String> now = typesOf(after.outputs());
    // A decoder does not look beyond the values that it knows.
    boolean isKept = startsWith(now, old);
    if (!old.equals(now)) {
      note(
          !isKept,
          "It returned ("
              + String.join(",", old)
              + "), and returns ("
              + String.join(",", now)
              + ").");
    }
    if (isKept) {
      compare(before.outputs(), after.outputs(), true);
    }
  }

  private static List<String> typesOf(List<Parameter> parameters) {
    return parameters.stream().map(parameter -> parameter.type().canonical()).toList();
  }

  private static boolean startsWith(List<String> all, List<String> start) {
    return all.size() >= start.size() && all.subList(0, start.size()).equals(start);
  }

  private void compareMutability() {
    Entry.Mutability old = before.mutability();
    Entry.Mutability now = after.mutability();
    if (old == now) {
      return;
    }
    if (old == Entry.Mutability.READ) {
      note(true, "It may now change state, so a static call may revert.");
    } else if (now == Entry.Mutability.READ) {
      note(false, "It no longer changes state.");
    }
    if (old == Entry.Mutability.PAYABLE) {
      note(true, "It no longer takes ether.");
    } else if (now == Entry.Mutability.PAYABLE) {
      note(false, "It now takes ether.");
    }
  }

  /** Compares parameters whose types are encoded alike. Callers read them, or else write them. */
  private void compare(List<Parameter> old, List<Parameter> now, boolean isRead) {
    List<String> names = now.stream().map(parameter -> Words.loose(parameter.name())).toList();
    for (int i = 0; i < old.size(); i++) {
      String name = old.get(i).name();
      String successor = now.get(i).name();
      if (!name.isEmpty()
          && !Words.loose(name).equals(names.get(i))
          && names.contains(Words.loose(name))) {
        note(true, "'" + name + "' has moved, and '" + successor + "' is in its place.");
      } else if (!name.equals(successor)) {
        note(
            false,
            (name.isEmpty() ? "Value " + (i + 1) : "'" + name + "'")
                + (successor.isEmpty()
                    ? " has lost its name."
                    : " is now named '" + successor + "'."));
      }
      compare(old.get(i).type().innermost(), now.get(i).type().innermost(), isRead);
    }
  }

  private void compare(AbiType old, AbiType now, boolean isRead) {
    if (old instanceof AbiType.Tuple one && now instanceof AbiType.Tuple other) {
      if (one.canonical().equals(other.canonical())) {
        compare(one.components(), other.components(), isRead);
      } else {
        // A library's selector has only the struct's name.
        note(true, "The struct " + one.qualifiedName() + " is now " + other.canonical() + ".");
      }
    } else if (old instanceof AbiType.Enumeration one
        && now instanceof AbiType.Enumeration other
        && !one.members().equals(other.members())) {
      note(
          isRead
              ? !startsWith(one.members(), other.members())
              : !startsWith(other.members(), one.members()),
          "The enum "
              + one.qualifiedName()
              + " was "
              + one.members()
              + ", and is "
              + other.members()
              + ".");
    }
  }
}
