package dev.operationsgen.evm.internal.abi;

import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonLimits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns the declarations that ethers and viem take for an ABI, such as {@code function f(uint x)
 * view returns (bool)}, into its JSON entries.
 */
public final class HumanAbi {
  private static final List<String> KINDS =
      List.of("function", "event", "error", "constructor", "fallback", "receive", "struct");
  private static final Set<String> MUTABILITIES =
      Set.of("view", "pure", "payable", "nonpayable", "constant");
  private static final Set<String> OF_NO_EFFECT =
      Set.of("external", "public", "virtual", "override");
  private static final Set<String> LOCATIONS = Set.of("memory", "calldata", "payable");

  private final Map<String, Json> structs = new HashMap<>();
  private int parameters;

  private HumanAbi() {}

  public static boolean isDeclaration(String text) {
    return text.matches("(?s)\\s*(" + String.join("|", KINDS) + ")\\b\\s*[\\w$]*\\s*[({].*");
  }

  /** Returns the entries of an ABI, any of which may be a declaration. */
  static List<Json> entriesOf(Json abi) throws BadInput {
    HumanAbi human = new HumanAbi();
    List<Json> others = new ArrayList<>();
    for (Json item : abi.items()) {
      if (!item.isText() || !human.addIfStruct(item)) {
        others.add(item);
      }
    }
    List<Json> entries = new ArrayList<>();
    for (Json item : others) {
      entries.add(item.isText() ? human.entry(new Tokens(item)) : item);
    }
    return entries;
  }

  private boolean addIfStruct(Json line) throws BadInput {
    Tokens in = new Tokens(line);
    if (!in.take("struct")) {
      return false;
    }
    String name = in.word("a name");
    if (structs.put(name, line) != null) {
      throw new BadInput(line.location(), "the struct " + name + " is declared twice");
    }
    return true;
  }

  private Json entry(Tokens in) throws BadInput {
    String kind = in.peek();
    if (!KINDS.contains(kind)) {
      throw in.needs("one of " + String.join(", ", KINDS));
    }
    in.expect(kind);
    Map<String, Object> entry = new LinkedHashMap<>(Map.of("type", kind));
    boolean isSignal = kind.equals("event") || kind.equals("error");
    if (isSignal || kind.equals("function")) {
      entry.put("name", in.word("a name"));
    }
    List<Json> inputs = list(in, kind.equals("event"), 0);
    if (!kind.equals("fallback") && !kind.equals("receive")) {
      entry.put("inputs", inputs);
    }
    if (kind.equals("event")) {
      entry.put("anonymous", new Json.Literal(Boolean.toString(in.take("anonymous"))));
    } else if (!isSignal) {
      entry.put(
          "stateMutability", mutability(in, kind.equals("receive") ? "payable" : "nonpayable"));
      List<Json> outputs = in.take("returns") ? list(in, false, 0) : List.of();
      if (kind.equals("function")) {
        entry.put("outputs", outputs);
      }
      if (in.take("@")) {
        in.word("an amount of gas");
      }
    }
    in.take(";");
    if (!in.peek().isEmpty()) {
      throw in.needs("to end");
    }
    return object(entry, in);
  }

  private static String mutability(Tokens in, String unstated) throws BadInput {
    String stated = "";
    while (OF_NO_EFFECT.contains(in.peek())
        || (stated.isEmpty() && MUTABILITIES.contains(in.peek()))) {
      String word = in.word("a word");
      stated = MUTABILITIES.contains(word) ? word : stated;
    }
    return stated.isEmpty() ? unstated : stated.equals("constant") ? "view" : stated;
  }

  private List<Json> list(Tokens in, boolean ofEvent, int depth) throws BadInput {
    List<Json> list = new ArrayList<>();
    in.expect("(");
    if (!in.take(")")) {
      do {
        list.add(parameter(in, ofEvent, depth));
      } while (in.take(","));
      in.expect(")");
    }
    return list;
  }

  private Json parameter(Tokens in, boolean ofEvent, int depth) throws BadInput {
    if (depth > JsonLimits.TYPE_DEPTH) {
      throw new BadInput(in.location, Support.TOO_DEEP);
    } else if (++parameters > JsonLimits.VALUES / 4) {
      throw new BadInput(
          in.location,
          "with its structs spelt out, the ABI passes the limit of "
              + JsonLimits.VALUES
              + " JSON values");
    }
    String base = in.peek().equals("(") ? "tuple" : in.word("a type");
    Json struct = structs.get(base);
    List<Json> components =
        struct != null
            ? members(struct, depth + 1)
            : base.equals("tuple") ? list(in, false, depth + 1) : null;
    in.take("payable");
    StringBuilder brackets = new StringBuilder();
    while (in.take("[")) {
      brackets.append('[').append(in.hasWord() ? in.word("a length") : "").append(']');
      in.expect("]");
    }
    boolean isIndexed = ofEvent && in.take("indexed");
    if (LOCATIONS.contains(in.peek())) {
      in.expect(in.peek());
    }
    Map<String, Object> parameter = new LinkedHashMap<>();
    parameter.put("name", in.hasWord() ? in.word("a name") : "");
    parameter.put("type", (components == null ? base : "tuple") + brackets);
    if (struct != null) {
      parameter.put("internalType", "struct " + base + brackets);
    }
    if (components != null) {
      parameter.put("components", components);
    }
    if (ofEvent) {
      parameter.put("indexed", new Json.Literal(Boolean.toString(isIndexed)));
    }
    return object(parameter, in);
  }

  private List<Json> members(Json struct, int depth) throws BadInput {
    Tokens in = new Tokens(struct);
    in.expect("struct");
    in.word("a name");
    in.expect("{");
    List<Json> members = new ArrayList<>();
    while (!in.take("}")) {
      members.add(parameter(in, false, depth));
      if (!in.peek().equals("}")) {
        in.expect(";");
      }
    }
    return members;
  }

  private static Json object(Map<String, Object> values, Tokens in) {
    Map<String, Json> fields = new LinkedHashMap<>();
    values.forEach((key, value) -> fields.put(key, new Json(value, in.location)));
    return new Json(fields, in.location);
  }
}
