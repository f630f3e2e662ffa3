package dev.operationsgen.java.internal.source;

import java.util.LinkedHashMap;
import java.util.Map;

/** Adds constants to the class, through private holder classes where the model has those. */
public final class Constants {
  private final Code type;
  private final Map<String, String> holderNames;
  private final Map<String, Code> holders = new LinkedHashMap<>();

  public Constants(Code type, Map<String, String> holderNames) {
    this.type = type;
    this.holderNames = holderNames;
  }

  public static Code field(String fieldType, String name, String javadoc, String initializer) {
    return Code.field("public static final " + fieldType + " " + name + " = " + initializer, "")
        .javadoc(javadoc);
  }

  public void add(String fieldType, String name, String javadoc, String initializer) {
    String holder = holderNames.get(name);
    if (holder != null) {
      holders
          .computeIfAbsent(holder, Constants::newHolder)
          .add(Code.field("static final " + fieldType + " " + name + " = " + initializer, ""));
    }
    type.add(field(fieldType, name, javadoc, holder == null ? initializer : holder + "." + name));
  }

  public void addHolders() {
    for (Code holder : holders.values()) {
      type.add(holder);
    }
  }

  private static Code newHolder(String name) {
    return Code.of("private static final class " + name)
        .javadoc("Holds constants that would make the initialiser of the class too large.\n");
  }
}
