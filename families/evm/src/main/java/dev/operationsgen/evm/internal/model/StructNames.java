package dev.operationsgen.evm.internal.model;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.evm.internal.Words;
import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.Parameter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Names the record of every tuple in an ABI. */
final class StructNames {
  private record Place(AbiType.Tuple tuple, String name) {}

  private final Map<String, String> byIdentity = new HashMap<>();

  StructNames(List<Entry> entries, TypeNames types) {
    List<Place> places = places(entries);
    Map<String, Integer> sharing = new HashMap<>();
    SortedMap<String, AbiType.Tuple> structs = new TreeMap<>();
    for (Place place : places) {
      if (!place.tuple().structName().isEmpty()) {
        structs.put(place.tuple().identity(), place.tuple());
        sharing.merge(shortName(place.tuple()), 1, Integer::sum);
      }
    }
    // A struct that can keep its own name does so before any qualified name is made.
    for (AbiType.Tuple struct : structs.values()) {
      String name = shortName(struct);
      if (sharing.getOrDefault(name, 0) == 1
          && struct.structName().endsWith(name)
          && types.take(name)) {
        byIdentity.put(struct.identity(), name);
      }
    }
    for (AbiType.Tuple struct : structs.values()) {
      if (!byIdentity.containsKey(struct.identity())) {
        String name = shortName(struct);
        byIdentity.put(
            struct.identity(),
            types.allot(sharing.getOrDefault(name, 0) == 1 ? name : container(struct) + name, ""));
      }
    }
    for (Place place : places) {
      if (!byIdentity.containsKey(place.tuple().identity())) {
        byIdentity.put(place.tuple().identity(), types.allot(place.name(), ""));
      }
    }
  }

  String nameOf(AbiType.Tuple tuple) {
    return requireNonNull(byIdentity.get(tuple.identity()));
  }

  /** Returns each tuple once, at its first place among the least nested. */
  private static List<Place> places(List<Entry> entries) {
    List<Place> places = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Entry entry : entries) {
      addPlaces(entry.name(), entry.inputs(), "arg", places, seen);
      addPlaces(entry.name(), entry.outputs(), "ret", places, seen);
    }
    for (int i = 0; i < places.size(); i++) {
      addPlaces(places.get(i).name(), places.get(i).tuple().components(), "field", places, seen);
    }
    return places;
  }

  private static void addPlaces(
      String owner,
      List<Parameter> parameters,
      String unnamed,
      List<Place> places,
      Set<String> seen) {
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).type().innermost() instanceof AbiType.Tuple tuple
          && seen.add(tuple.identity())) {
        String name = word(owner, "Unnamed") + word(parameters.get(i).name(), unnamed + i);
        places.add(new Place(tuple, JavaNames.clean(name, "Tuple")));
      }
    }
  }

  private static String word(String name, String fallback) {
    return Words.pascal(JavaNames.withoutDollar(JavaNames.clean(name, fallback)));
  }

  private static String shortName(AbiType.Tuple struct) {
    return JavaNames.withoutDollar(
        JavaNames.clean(
            struct.structName().substring(struct.structName().lastIndexOf('.') + 1), "Struct"));
  }

  private static String container(AbiType.Tuple struct) {
    return JavaNames.withoutDollar(
        JavaNames.clean(
            struct.structName().substring(0, Math.max(0, struct.structName().lastIndexOf('.'))),
            ""));
  }
}
