package dev.operationsgen.solana.internal.model;

import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Namespace;
import dev.operationsgen.java.internal.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * The names inside one generated class. They are promised to users, so these lists may never grow.
 */
final class Names {
  private static final Set<String> TYPES =
      Set.of(
          "AccountRead",
          "AccountRule",
          "AddressRef",
          "BigInteger",
          "Boolean",
          "BorshCodec",
          "BorshDraft",
          "BorshRecord",
          "BorshStruct",
          "BorshValues",
          "BoundProgram",
          "Builder",
          "ByteString",
          "Double",
          "Float",
          "InstructionCall",
          "Integer",
          "Keypair",
          "List",
          "Long",
          "Object",
          "Optional",
          "Override",
          "ProgramAccount",
          "ProgramDeployment",
          "ProgramError",
          "ProgramEvent",
          "ProgramInstruction",
          "ProgramType",
          "PublicKey",
          "Record",
          "Seed",
          "SolanaChain",
          "String",
          "SuppressWarnings",
          "TypeAndVersion",
          "Void");
  private static final Set<String> CONSTANTS =
      Set.of("TYPE_AND_VERSION", "PROGRAM_ID", "PROGRAM", "OPERATIONS", "CODEC");
  private static final Set<String> METHODS = Set.of("deploy", "at", "address", "program", "equals");

  /** Keeps the class file of a variant's builder within the 255 bytes that file systems allow. */
  private static final int LONGEST = 52;

  final Namespace methods = new Namespace(List.of(METHODS, JavaNames.NOT_FOR_COMPONENTS));
  private final Set<String> fixed = new HashSet<>(TYPES);
  private final Set<String> inScope = new HashSet<>();
  private final Set<String> givenConstants = new HashSet<>(CONSTANTS);
  private final Set<String> ids = new HashSet<>(Set.of("deploy"));
  private final Namespace types;
  private final String className;

  Names(String className) {
    this.className = className;
    if (!fixed.add(className)) {
      // The class hides the type of that name, which is then written with its package.
      fixed.addAll(List.of("java", "dev"));
    }
    types = new Namespace(List.of(fixed, givenConstants), true);
    types.take(className);
  }

  static String pascal(String name) {
    String pascal = Words.pascal(JavaNames.withoutDollar(JavaNames.clean(name, "")));
    return pascal.isEmpty() || Words.isDigit(pascal.charAt(0)) ? "Type" + pascal : pascal;
  }

  /**
   * Gives {@code updateLPPool} for itself, {@code lpPool} for {@code LPPool}, and {@code value0}
   * for {@code 0}.
   */
  static String camel(String name) {
    String clean = JavaNames.withoutDollar(JavaNames.clean(name, "value"));
    String pascal = Words.pascal(Words.isLower(clean.charAt(0)) ? clean : Words.snake(clean));
    return Words.isDigit(pascal.charAt(0))
        ? "value" + pascal
        : Character.toLowerCase(pascal.charAt(0)) + pascal.substring(1);
  }

  private static String upper(String name) {
    return JavaNames.constant(JavaNames.clean(name, "value"));
  }

  private static String cut(String stem) {
    return stem.substring(0, Math.min(stem.length(), LONGEST));
  }

  /** Returns a type's own name if that is free, so that no made-up one takes it. */
  Optional<String> ownType(String name) {
    return Optional.of(name)
        .filter(own -> own.length() <= LONGEST && types.take(own) && inScope.add(own));
  }

  /** A type that would have the class's name gets a word for its kind. */
  String type(String stem, String suffix, String kind) {
    String wanted = cut(stem) + suffix;
    String name = types.allot(wanted.equalsIgnoreCase(className) ? wanted + kind : wanted);
    inScope.add(name);
    return name;
  }

  List<String> variants(String type, List<String> names) {
    Namespace variants = new Namespace(List.of(fixed, CONSTANTS, Set.of(type)), true);
    return names.stream().map(name -> variants.allot(cut(pascal(name)))).toList();
  }

  List<String> enumConstants(List<String> names) {
    Namespace constants = new Namespace(List.of(Set.of("CODEC", className)));
    return names.stream().map(name -> constants.allot(upper(name))).toList();
  }

  /** Names parameters or components, none of which may hide a type. */
  List<String> variables(List<String> names, Set<String> reserved) {
    Namespace variables = new Namespace(List.of(fixed, reserved, JavaNames.NOT_FOR_COMPONENTS));
    return variables.allot(names.stream().map(Names::camel).toList(), "value");
  }

  String constant(String name, String suffix) {
    String constant = upper(name) + suffix;
    while (inScope.contains(constant)
        || fixed.contains(constant)
        || !givenConstants.add(constant)) {
      constant += "_";
    }
    return constant;
  }

  String id(String name) {
    String id = upper(name).toLowerCase(Locale.ROOT).replaceAll("^_|_+$", "").replace('_', '-');
    while (!ids.add(id)) {
      id += "_";
    }
    return id;
  }
}
