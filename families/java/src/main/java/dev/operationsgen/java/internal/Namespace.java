package dev.operationsgen.java.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Hands out distinct names: one that is taken gets trailing underscores until it is free. */
public final class Namespace {
  private final Set<String> taken = new HashSet<>();
  private final List<Set<String>> reserved;
  private final boolean ignoreCase;

  public Namespace(List<Set<String>> reserved) {
    this(reserved, false);
  }

  /** Nested types become class files, whose names must differ in more than case. */
  public Namespace(List<Set<String>> reserved, boolean ignoreCase) {
    this.reserved = reserved;
    this.ignoreCase = ignoreCase;
  }

  public String allot(String wanted) {
    String name = wanted;
    while (!take(name)) {
      name += "_";
    }
    return name;
  }

  public boolean take(String name) {
    for (Set<String> names : reserved) {
      if (names.contains(name)) {
        return false;
      }
    }
    return !JavaNames.KEYWORDS.contains(name)
        && taken.add(ignoreCase ? name.toLowerCase(Locale.ROOT) : name);
  }

  /**
   * Names a list of parameters. Those whose own name is usable choose first, and made-up names
   * last.
   *
   * @param unnamed the start of a made-up name, which the position completes
   */
  public List<String> allot(List<String> parameters, String unnamed) {
    String[] names = new String[parameters.size()];
    for (int round = 0; round < 3; round++) {
      for (int i = 0; i < names.length; i++) {
        if (names[i] != null) {
          continue;
        }
        String own = parameters.get(i);
        String cleaned = JavaNames.clean(own, "");
        if (round == 0 && !own.isEmpty() && cleaned.equals(own) && take(own)) {
          names[i] = own;
        } else if (round == 1 && !cleaned.isEmpty()) {
          names[i] = allot(cleaned);
        } else if (round == 2) {
          names[i] = allot(unnamed + i);
        }
      }
    }
    return List.of(names);
  }
}
