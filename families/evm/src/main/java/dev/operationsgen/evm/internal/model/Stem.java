package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the names of one function, event or error are made from.
 *
 * @param method the wanted method name, which overloads with a unique parameter count share
 * @param count that count, for such an overload; else empty
 * @param rank lower ranks choose first, so that a name which the ABI really has wins
 */
record Stem(Entry entry, String method, String count, int rank) implements Comparable<Stem> {
  private static final int OWN = 0;
  private static final int CLEANED = 1;
  private static final int DERIVED = 2;

  /** Returns the stems of some entries, in the order in which they choose their names. */
  static List<Stem> of(List<Entry> entries, StructNames structs) {
    Map<String, List<Entry>> overloads = new HashMap<>();
    for (Entry entry : entries) {
      overloads.computeIfAbsent(entry.kind() + entry.name(), name -> new ArrayList<>()).add(entry);
    }
    List<Stem> stems = new ArrayList<>();
    for (List<Entry> sameName : overloads.values()) {
      Map<Integer, List<Entry>> byCount = new HashMap<>();
      for (Entry entry : sameName) {
        byCount.computeIfAbsent(entry.inputs().size(), count -> new ArrayList<>()).add(entry);
      }
      for (List<Entry> sameCount : byCount.values()) {
        addStems(sameCount, sameName.size() > 1, structs, stems);
      }
    }
    Collections.sort(stems);
    return stems;
  }

  private static void addStems(
      List<Entry> sameCount, boolean overloaded, StructNames structs, List<Stem> stems) {
    Entry first = sameCount.get(0);
    String name = JavaNames.clean(first.name(), "unnamed");
    if (sameCount.size() == 1) {
      int rank =
          first.isEntryPoint()
              ? DERIVED
              : name.equals(first.name()) && JavaNames.isLegal(name) ? OWN : CLEANED;
      stems.add(
          new Stem(first, name, overloaded ? Integer.toString(first.inputs().size()) : "", rank));
      return;
    }
    List<Integer> telling = new ArrayList<>();
    for (int i = 0; i < first.inputs().size(); i++) {
      int position = i;
      if (sameCount.stream()
              .map(entry -> distinction(entry.inputs().get(position)))
              .distinct()
              .count()
          > 1) {
        telling.add(position);
      }
    }
    for (Entry entry : sameCount) {
      StringBuilder method = new StringBuilder(name);
      for (int position : telling) {
        Parameter input = entry.inputs().get(position);
        boolean indexingDiffers =
            sameCount.stream().anyMatch(other -> !other.inputs().get(position).indexed());
        method
            .append(input.indexed() && indexingDiffers ? "Indexed" : "")
            .append(word(input.type(), structs));
      }
      stems.add(
          new Stem(
              entry,
              method + (entry.anonymous() && telling.isEmpty() ? "Anonymous" : ""),
              "",
              DERIVED));
    }
  }

  private static String distinction(Parameter parameter) {
    return parameter.type().canonical() + parameter.indexed();
  }

  private static String word(AbiType type, StructNames structs) {
    if (type instanceof AbiType.ArrayOf array) {
      return word(array.element(), structs) + "Array" + (array.length() == 0 ? "" : array.length());
    }
    if (type instanceof AbiType.Tuple tuple) {
      return tuple.qualifiedName().isEmpty() ? "Tuple" : Words.pascal(structs.nameOf(tuple));
    }
    return Words.pascal(JavaNames.clean(type.canonical(), "Unknown"));
  }

  String constant() {
    return JavaNames.constant(method) + (count.isEmpty() ? "" : "_" + count);
  }

  String typeName() {
    return JavaNames.clean(Words.pascal(JavaNames.withoutDollar(method)), "Unnamed") + count;
  }

  /** Among twins such as {@code foo} and {@code FOO}, the usual spelling chooses first. */
  @Override
  public int compareTo(Stem other) {
    int order = Integer.compare(rank, other.rank);
    order = order != 0 ? order : Integer.compare(count.length(), other.count.length());
    order =
        order != 0
            ? order
            : Boolean.compare(
                !Words.isLower(method.charAt(0)), !Words.isLower(other.method.charAt(0)));
    order =
        order != 0 ? order : Integer.compare(entry.name().length(), other.entry.name().length());
    return order != 0 ? order : entry.key().compareTo(other.entry.key());
  }
}
