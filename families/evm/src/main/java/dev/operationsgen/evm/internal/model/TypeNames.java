package dev.operationsgen.evm.internal.model;

import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Namespace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The names of the types inside one generated class. */
final class TypeNames {
  /**
   * The types that generated code names. This list may never grow: it would rename users' structs.
   */
  private static final Set<String> USED =
      Set.of(
          "AbiCodec",
          "AbiDraft",
          "AbiRecord",
          "AbiTuple",
          "AbiValues",
          "Access",
          "Address",
          "AddressRef",
          "BigDecimal",
          "BigInteger",
          "Boolean",
          "BoundContract",
          "Builder",
          "Bytes",
          "ContractConstructor",
          "ContractEntryPoint",
          "ContractError",
          "ContractEvent",
          "ContractFunction",
          "ContractOperation",
          "ContractType",
          "DeployCall",
          "EventQuery",
          "EvmChain",
          "IndexedField",
          "Integer",
          "List",
          "Long",
          "Object",
          "Override",
          "PayableCall",
          "PayableDeployCall",
          "ReadCall",
          "Record",
          "String",
          "TypeAndVersion",
          "Void",
          "WriteCall");

  /** Keeps a class file's name within the 255 bytes that file systems allow. */
  private static final int LONGEST = 90;

  private static final Set<String> VARIABLES = Set.of("CODEC", "contract", "fields", "values");

  private final String className;
  private final Namespace namespace;
  private final Set<String> inScope = new HashSet<>(USED);

  TypeNames(String className) {
    this.className = className;
    if (USED.contains(className)) {
      // The class hides the type of that name, which is then written with its package.
      inScope.addAll(List.of("java", "dev"));
    }
    inScope.add(className);
    namespace =
        new Namespace(List.of(inScope, JavaNames.NOT_FOR_TYPES, Names.CONSTANTS, VARIABLES), true);
  }

  boolean take(String name) {
    return name.length() <= LONGEST && namespace.take(name) && inScope.add(name);
  }

  String allot(String stem, String suffix) {
    String name = namespace.allot(stem.substring(0, Math.min(stem.length(), LONGEST)) + suffix);
    inScope.add(name);
    return name;
  }

  /** Keeps the first part of a package free, and returns false if it is taken already. */
  boolean reservePackage(String start) {
    return !VARIABLES.contains(start)
        && !start.equals(className)
        && (inScope.add(start) || start.equals("dev"));
  }

  /** Returns the names that no variable may have, since it would hide the type in expressions. */
  Set<String> inScope() {
    return inScope;
  }
}
