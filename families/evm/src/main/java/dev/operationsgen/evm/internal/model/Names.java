package dev.operationsgen.evm.internal.model;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.evm.internal.abi.Abi;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Namespace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Allots the names of a class's members from the whole ABI, whichever functions are selected. */
final class Names {
  static final Set<String> CONSTANTS =
      Set.of("TYPE_AND_VERSION", "ABI", "BYTECODE", "DEPLOY", "OPERATIONS", "CONTRACT");
  private static final Set<String> METHODS = Set.of("deploy", "at", "address", "equals");

  /**
   * The names of one entry; those that it does not need are empty.
   *
   * @param inputs the record of a function's arguments, or of an event or error
   */
  record Of(String method, String constant, String id, String inputs, String outputs) {}

  final TypeNames types;
  final ValueTypes values;
  private final StructNames structs;
  final String constructorArgs;
  final String eventInterface;
  final String errorInterface;
  private final Namespace methods = new Namespace(List.of(METHODS, JavaNames.NOT_FOR_COMPONENTS));
  private final Namespace ids = new Namespace(List.of(Set.of("deploy-")));
  private final Namespace constants;
  private final IdentityHashMap<Entry, Of> byEntry = new IdentityHashMap<>();

  Names(Abi abi, String className, SharedTypes shared) {
    types = new TypeNames(className);
    structs = new StructNames(abi.entries(), types);
    values = new ValueTypes(types, structs.named(), structs::nameOf, shared);
    List<Entry> callable = new ArrayList<>();
    List<Entry> others = new ArrayList<>();
    for (Entry entry : abi.entries()) {
      if (entry.kind() != Entry.Kind.CONSTRUCTOR) {
        (entry.isCallable() ? callable : others).add(entry);
      }
    }
    List<Stem> stems = new ArrayList<>(Stem.of(callable, structs));
    stems.addAll(Stem.of(others, structs));
    List<Of> records = new ArrayList<>();
    for (Stem stem : stems) {
      records.add(records(stem));
    }
    constructorArgs = types.allot("Constructor", "Args");
    eventInterface = types.allot(JavaNames.withoutDollar(className), "Event");
    errorInterface = types.allot(JavaNames.withoutDollar(className), "Error");
    constants = new Namespace(List.of(CONSTANTS, types.inScope()));
    Map<String, String> sharedMethods = allotMethods(stems);
    for (int i = 0; i < stems.size(); i++) {
      Stem stem = stems.get(i);
      byEntry.put(
          stem.entry(),
          members(stem, sharedMethods.getOrDefault(methodKey(stem), ""), records.get(i)));
    }
  }

  Of of(Entry entry) {
    return requireNonNull(byEntry.get(entry));
  }

  /** Gives a function the names of an alias, unless anything else has that name. */
  boolean alias(Entry entry, String alias) {
    if (alias.equals(of(entry).method())
        && byEntry.values().stream().filter(each -> each.method().equals(alias)).count() == 1) {
      return true;
    }
    if (!methods.take(alias)) {
      return false;
    }
    Stem stem = new Stem(entry, alias, "", 0);
    Of own = of(entry);
    byEntry.put(
        entry,
        stem.constant().equals(own.constant())
            ? new Of(alias, own.constant(), own.id(), own.inputs(), own.outputs())
            : members(stem, alias, records(stem)));
    return true;
  }

  String constant(String name) {
    return constants.allot(JavaNames.constant(JavaNames.clean(name, "type")));
  }

  private Map<String, String> allotMethods(List<Stem> stems) {
    Map<String, String> allotted = new HashMap<>();
    // A name that is reserved must not, with its underscore, take one that the ABI has.
    for (int round = 0; round < 2; round++) {
      for (Stem stem : stems) {
        if (stem.entry().isCallable() && !allotted.containsKey(methodKey(stem))) {
          if (round == 1) {
            allotted.put(methodKey(stem), methods.allot(stem.method()));
          } else if (stem.rank() == 0 && methods.take(stem.method())) {
            allotted.put(methodKey(stem), stem.method());
          }
        }
      }
    }
    return allotted;
  }

  private static String methodKey(Stem stem) {
    return stem.count().isEmpty() ? stem.entry().key() : stem.entry().kind() + stem.entry().name();
  }

  private Of records(Stem stem) {
    Entry entry = stem.entry();
    if (!entry.isCallable()) {
      return new Of(
          "",
          "",
          "",
          types.allot(stem.typeName(), entry.kind() == Entry.Kind.EVENT ? "Event" : "Error"),
          "");
    }
    String inputs = entry.inputs().size() > 1 ? types.allot(stem.typeName(), "Args") : "";
    return new Of(
        "",
        "",
        "",
        inputs,
        entry.outputs().size() > 1 ? types.allot(stem.typeName(), "Result") : "");
  }

  private Of members(Stem stem, String method, Of records) {
    String words = stem.constant();
    if (!stem.entry().isCallable()) {
      return new Of(
          "", constants.allot(words + "_" + stem.entry().kind()), "", records.inputs(), "");
    }
    return new Of(method, constants.allot(words), id(words), records.inputs(), records.outputs());
  }

  /** An id may be a Java keyword, which the dash in its namespace sees to. */
  private String id(String words) {
    String inner = words.toLowerCase(Locale.ROOT).replace('_', ' ').stripTrailing();
    String id = inner.stripLeading().replace(' ', '-') + words.substring(inner.length());
    String allotted = ids.allot(id + "-");
    return id + allotted.substring(id.length() + 1);
  }
}
