package dev.operationsgen.evm.internal.model;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Names the Java type of every tuple and enum in an ABI. */
final class StructNames {
  private record Place(AbiType.Tuple tuple, String name) {}

  private final Map<String, String> byIdentity = new HashMap<>();

  private final List<AbiType.Declared> all = new ArrayList<>();

  StructNames(List<Entry> entries, TypeNames types) {
    List<Place> places = places(entries);
    SortedMap<String, AbiType.Declared> structs = new TreeMap<>();
    SortedMap<String, AbiType.Declared> enums = new TreeMap<>();
    for (Entry entry : entries) {
      addEnums(entry.inputs(), enums);
      addEnums(entry.outputs(), enums);
    }
    for (Place place : places) {
      addEnums(place.tuple().components(), enums);
      if (!place.tuple().qualifiedName().isEmpty()) {
        structs.put(place.tuple().identity(), place.tuple());
      }
    }
    addNamed(structs.values(), types);
    for (Place place : places) {
      if (!byIdentity.containsKey(place.tuple().identity())) {
        byIdentity.put(place.tuple().identity(), types.allot(place.name(), ""));
      }
    }
    addNamed(enums.values(), types);
  }

  private void addNamed(Collection<AbiType.Declared> declared, TypeNames types) {
    all.addAll(declared);
    Map<String, Integer> sharing = new HashMap<>();
    for (AbiType.Declared type : declared) {
      sharing.merge(shortName(type), 1, Integer::sum);
    }
    // A type that can keep its own name does so before any qualified name is made.
    for (AbiType.Declared type : declared) {
      String name = shortName(type);
      if (sharing.getOrDefault(name, 0) == 1
          && type.qualifiedName().endsWith(name)
          && types.take(name)) {
        byIdentity.put(type.identity(), name);
      }
    }
    for (AbiType.Declared type : declared) {
      if (!byIdentity.containsKey(type.identity())) {
        String name = shortName(type);
        byIdentity.put(
            type.identity(),
            types.allot(sharing.getOrDefault(name, 0) == 1 ? name : container(type) + name, ""));
      }
    }
  }

  private static void addEnums(List<Parameter> parameters, Map<String, AbiType.Declared> enums) {
    for (Parameter parameter : parameters) {
      if (parameter.type().innermost() instanceof AbiType.Enumeration type) {
        enums.put(type.identity(), type);
      }
    }
  }

  String nameOf(AbiType.Declared type) {
    return requireNonNull(byIdentity.get(type.identity()));
  }

  /** Returns the types that have names in Solidity. */
  List<AbiType.Declared> named() {
    return all;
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

  static String shortName(AbiType.Declared struct) {
    return JavaNames.withoutDollar(
        JavaNames.clean(
            struct.qualifiedName().substring(struct.qualifiedName().lastIndexOf('.') + 1),
            "Struct"));
  }

  private static String container(AbiType.Declared struct) {
    return JavaNames.withoutDollar(
        JavaNames.clean(
            struct
                .qualifiedName()
                .substring(0, Math.max(0, struct.qualifiedName().lastIndexOf('.'))),
            ""));
  }
}
