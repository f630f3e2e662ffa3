package dev.operationsgen.core.internal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.core.Diagnostics;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;

/** The chain families on the class path. */
public final class Families {
  public static final String DEFAULT = "evm";

  private final SortedMap<String, ChainFamily> byName = new TreeMap<>();

  public Families() {
    for (ChainFamily family :
        ServiceLoader.load(ChainFamily.class, ChainFamily.class.getClassLoader())) {
      byName.putIfAbsent(family.name(), family);
    }
  }

  public Collection<ChainFamily> all() {
    return List.copyOf(byName.values());
  }

  ChainFamily byDefault() {
    return requireNonNull(byName.get(DEFAULT), "the class path lacks the default family");
  }

  Optional<ChainFamily> select(ConfigNode chainFamily) {
    String name = chainFamily.text().orElse(DEFAULT);
    ChainFamily family = byName.get(name);
    if (family == null) {
      chainFamily.error(
          "unknown chain_family '"
              + name
              + "'; the known ones are "
              + String.join(", ", byName.keySet())
              + Diagnostics.suggestion(name, byName.keySet()));
    }
    return Optional.ofNullable(family);
  }
}
