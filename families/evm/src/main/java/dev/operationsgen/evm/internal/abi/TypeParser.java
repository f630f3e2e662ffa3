package dev.operationsgen.evm.internal.abi;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonLimits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Parses the parameters of one ABI. */
final class TypeParser {
  private static final Map<String, AbiType.Elementary> ELEMENTARY = elementaryTypes();

  private final EnumMembers enums;
  private boolean sawLibraryType;

  TypeParser(EnumMembers enums) {
    this.enums = enums;
  }

  /** Returns whether an enum or a contract stood as a type, as it does in libraries only. */
  boolean sawLibraryType() {
    return sawLibraryType;
  }

  List<Parameter> parameters(Json list, boolean ofEvent) throws BadInput {
    if (list.isPresent() && !list.isArray()) {
      throw new BadInput(list.location(), "expected a list of parameters");
    }
    List<Parameter> parameters = new ArrayList<>();
    for (Json json : list.items()) {
      String type = text(json, "type", "");
      if (type.isEmpty()) {
        throw new BadInput(json.location(), "a parameter must be an object with a 'type'");
      }
      int bracket = type.indexOf('[') < 0 ? type.length() : type.indexOf('[');
      String base = type.substring(0, bracket);
      String brackets = type.substring(bracket);
      AbiType inner = base(base, json);
      AbiType whole = withBrackets(inner, brackets);
      String spelling =
          ELEMENTARY.containsKey(base) || base.equals("tuple") ? inner.canonical() : base;
      if (inner instanceof AbiType.Tuple tuple && !tuple.qualifiedName().isEmpty()) {
        spelling = tuple.qualifiedName();
      }
      parameters.add(
          new Parameter(
              text(json, "name", ""),
              whole,
              ofEvent && flag(json, "indexed"),
              spelling + brackets));
    }
    return parameters;
  }

  private AbiType base(String base, Json json) throws BadInput {
    AbiType.Elementary elementary = ELEMENTARY.get(base);
    if (elementary != null) {
      return base.equals("uint8") ? enumOr(elementary, json) : elementary;
    }
    String internal = text(json, "internalType", "");
    internal = internal.indexOf('[') < 0 ? internal : internal.substring(0, internal.indexOf('['));
    if (base.equals("tuple")) {
      List<Parameter> components = parameters(json.get("components"), false);
      String name =
          internal.startsWith("struct") ? internal.substring("struct".length()).strip() : "";
      return new AbiType.Tuple(
          components, name, canonical(components), name + identity(components));
    }
    if (base.matches("u?fixed[1-9]\\d{0,2}x[1-9]\\d?")) {
      int x = base.lastIndexOf('x');
      if (ELEMENTARY.containsKey("int" + base.substring(base.indexOf('d') + 1, x))
          && Integer.parseInt(base.substring(x + 1)) <= 80) {
        return new AbiType.Elementary(base, AbiType.Kind.DECIMAL);
      }
    }
    String spaceless = internal.replace(" ", "");
    if (base.matches("[\\w$.]+")
        && (spaceless.equals("enum" + base) || spaceless.equals("contract" + base))) {
      sawLibraryType = true;
      return enumOr(
          requireNonNull(ELEMENTARY.get(spaceless.equals("enum" + base) ? "uint8" : "address")),
          json);
    }
    return new AbiType.Unsupported(base, "'" + base + "' is not an ABI type");
  }

  private AbiType enumOr(AbiType plain, Json json) {
    String internal = json.get("internalType").textOr("");
    if (!internal.startsWith("enum")) {
      return plain;
    }
    int end = internal.indexOf('[') < 0 ? internal.length() : internal.indexOf('[');
    String name = internal.substring("enum".length(), end).strip();
    List<String> members = enums.of(name);
    return members.isEmpty() ? plain : new AbiType.Enumeration(name, members);
  }

  private static AbiType withBrackets(AbiType inner, String brackets) {
    AbiType type = inner;
    int count = 0;
    for (int at = 0; at < brackets.length(); ) {
      int close = brackets.indexOf(']', at);
      String length =
          brackets.charAt(at) != '[' || close < 0 ? "?" : brackets.substring(at + 1, close);
      if (++count > JsonLimits.TYPE_DEPTH) {
        return new AbiType.Unsupported(inner.canonical() + brackets, Support.TOO_DEEP);
      }
      if (!length.isEmpty() && !length.matches("[1-9]\\d{0,8}")) {
        return new AbiType.Unsupported(
            inner.canonical() + brackets,
            "'" + brackets + "' is not a list of array lengths from 1 to 999999999");
      }
      type = new AbiType.ArrayOf(type, length.isEmpty() ? 0 : Integer.parseInt(length));
      at = close + 1;
    }
    return type;
  }

  static String canonical(List<Parameter> parameters) {
    StringJoiner types = new StringJoiner(",", "(", ")");
    for (Parameter parameter : parameters) {
      types.add(parameter.type().canonical());
    }
    return types.toString();
  }

  static String identity(List<Parameter> parameters) {
    StringJoiner identity = new StringJoiner(",", "(", ")");
    for (Parameter parameter : parameters) {
      AbiType inner = parameter.type().innermost();
      String brackets = parameter.type().canonical().substring(inner.canonical().length());
      String type =
          inner instanceof AbiType.Declared declared ? declared.identity() : inner.canonical();
      identity.add(type + brackets + " " + parameter.name().length() + ":" + parameter.name());
    }
    return identity.toString();
  }

  static String text(Json object, String key, String absent) throws BadInput {
    Json value = object.get(key);
    if (value.isPresent() && !value.isText()) {
      throw new BadInput(value.location(), "'" + key + "' must be a string");
    }
    if (value.textOr("").length() > JsonLimits.NAME_LENGTH) {
      throw new BadInput(
          value.location(),
          "'" + key + "' is longer than the limit of " + JsonLimits.NAME_LENGTH + " characters");
    }
    if (value.textOr("").indexOf(0xFFFD) >= 0) {
      throw new BadInput(
          value.location(), "'" + key + "' is not valid UTF-8; save the file as UTF-8");
    }
    return value.textOr(absent);
  }

  static boolean flag(Json object, String key) throws BadInput {
    Json value = object.get(key);
    if (value.isPresent()
        && !value.isTrue()
        && !(value.value() instanceof Json.Literal literal && literal.text().equals("false"))) {
      throw new BadInput(value.location(), "'" + key + "' must be true or false");
    }
    return value.isTrue();
  }

  private static Map<String, AbiType.Elementary> elementaryTypes() {
    Map<String, AbiType.Elementary> types = new HashMap<>();
    add(types, "bool", AbiType.Kind.BOOL);
    add(types, "address", AbiType.Kind.ADDRESS);
    add(types, "string", AbiType.Kind.STRING);
    add(types, "bytes", AbiType.Kind.BYTES);
    add(types, "function", AbiType.Kind.BYTES);
    for (int size = 1; size <= 32; size++) {
      add(types, "bytes" + size, AbiType.Kind.BYTES);
      add(types, "int" + 8 * size, integerKind(8 * size));
      add(types, "uint" + 8 * size, integerKind(8 * size + 1));
    }
    types.put("int", requireNonNull(types.get("int256")));
    types.put("uint", requireNonNull(types.get("uint256")));
    types.put("byte", requireNonNull(types.get("bytes1")));
    types.put("fixed", new AbiType.Elementary("fixed128x18", AbiType.Kind.DECIMAL));
    types.put("ufixed", new AbiType.Elementary("ufixed128x18", AbiType.Kind.DECIMAL));
    return types;
  }

  private static AbiType.Kind integerKind(int signedBits) {
    return signedBits <= 32
        ? AbiType.Kind.SMALL_INTEGER
        : signedBits <= 64 ? AbiType.Kind.LONG_INTEGER : AbiType.Kind.BIG_INTEGER;
  }

  private static void add(Map<String, AbiType.Elementary> types, String name, AbiType.Kind kind) {
    types.put(name, new AbiType.Elementary(name, kind));
  }
}
