package dev.operationsgen.java.internal.source;

import java.util.HashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** The imports of one generated class. */
public final class Imports {
  private final String className;
  private final Set<String> used = new HashSet<>();
  private final SortedSet<String> names = new TreeSet<>();

  public Imports(String className) {
    this.className = className;
  }

  /**
   * Returns a class of the JDK or the runtime, imported unless the generated class has its name.
   */
  public String name(String javaPackage, String simpleName) {
    if (simpleName.equals(className)) {
      return javaPackage + "." + simpleName;
    }
    if (used.add(simpleName) && !javaPackage.equals("java.lang")) {
      add(javaPackage + "." + simpleName);
    }
    return simpleName;
  }

  public void add(String qualifiedName) {
    names.add(qualifiedName);
  }

  /** Returns the file of a class whose types have all been spelt. */
  public String source(String javaPackage, Code type, int expectedLength) {
    return type.toFile(javaPackage, names, expectedLength);
  }
}
