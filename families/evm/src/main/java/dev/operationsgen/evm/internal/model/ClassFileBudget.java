package dev.operationsgen.evm.internal.model;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps a class within the JVM's limits on the size of a method and of the constant pool. */
final class ClassFileBudget {
  private static final int MOST_IN_CLASS = 50_000;
  private static final int MOST_IN_HOLDER = 25_000;
  private static final int MOST_POOL_ENTRIES = 64_000;

  /** Bytes of initialiser, at most, by constant. */
  private final Map<String, Integer> sizes = new LinkedHashMap<>();

  private final Set<String> parameterNames = new HashSet<>();
  private int total;
  private int poolEntries = 1_000;

  void add(FunctionModel function) {
    int size = 64;
    poolEntries += 10;
    for (Parameters parameters : List.of(function.inputs(), function.outputs())) {
      poolEntries += parameters.record().isPresent() ? 5 : 0;
      if (parameters.fields().size() == 1) {
        for (JavaType type = parameters.fields().get(0).type();
            type instanceof JavaType.ListOf list;
            type = list.element()) {
          size += 6;
        }
      }
    }
    for (Field field : function.inputs().fields()) {
      poolEntries += parameterNames.add(field.name()) ? 1 : 0;
    }
    add(function.constant(), size);
  }

  void add(SignalModel signal) {
    poolEntries += 9;
    add(signal.constant(), 32);
  }

  private void add(String constant, int size) {
    sizes.put(constant, size);
    total += size;
  }

  boolean fits(int records) {
    // javac's output has close to three entries for each nested class.
    return poolEntries + records * 11 / 4 <= MOST_POOL_ENTRIES;
  }

  /**
   * Returns the nested class that initialises each constant, or nothing if the class itself can.
   */
  Map<String, String> holders(TypeNames types) {
    Map<String, String> holders = new LinkedHashMap<>();
    if (total > MOST_IN_CLASS) {
      String holder = "";
      int filled = MOST_IN_HOLDER;
      int count = 0;
      for (Map.Entry<String, Integer> constant : sizes.entrySet()) {
        if (filled >= MOST_IN_HOLDER) {
          holder = types.allot("Constants" + ++count, "");
          filled = 0;
        }
        filled += constant.getValue();
        holders.put(constant.getKey(), holder);
      }
    }
    return holders;
  }
}
