package dev.operationsgen.solana.internal.idl;

import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.solana.internal.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads types and their definitions, in both formats. */
final class TypeParser {
  private static final int WIDEST_ALIGNMENT = 1 << 16;

  private TypeParser() {}

  static IdlType type(Json json) throws BadInput {
    if (json.isText()) {
      return word(json.textOr("").replace("publicKey", "pubkey"));
    }
    if (json.fields().size() != 1) {
      throw new BadInput(
          json.location(), "a type is needed here, such as \"u64\" or {\"vec\": \"u8\"}");
    }
    String kind = json.fields().keySet().iterator().next();
    Json inner = json.get(kind);
    return switch (kind) {
      case "option", "coption", "vec" -> new IdlType.Wrapped(kind, type(inner));
      case "array", "genericLenArray" -> array(json, kind);
      case "generic" -> new IdlType.Generic(Values.text(json, kind));
      case "defined", "definedWithTypeArgs" ->
          inner.isText() ? new IdlType.Defined(Values.text(json, kind), List.of()) : defined(inner);
      default -> word(kind);
    };
  }

  private static IdlType word(String text) {
    return new IdlType.Word(text.substring(0, Math.min(text.length(), 100)));
  }

  private static IdlType array(Json json, String key) throws BadInput {
    List<Json> parts = json.get(key).items();
    if (parts.size() != 2) {
      throw Values.wrong(json, key, "a type and a length");
    }
    Json length = parts.get(1);
    return new IdlType.Array(
        type(parts.get(0)),
        length.isText()
            ? new IdlType.Generic(length.textOr(""))
            : length.isObject()
                ? type(length)
                : word(Long.toString(Values.number(length, Integer.MAX_VALUE, "a length"))));
  }

  private static IdlType defined(Json json) throws BadInput {
    List<IdlType> arguments = new ArrayList<>();
    for (Json argument : Values.list(json, json.get("args").isPresent() ? "args" : "generics")) {
      arguments.add(
          argument.get("value").isPresent()
              ? word(Values.text(argument, "value"))
              : type(argument.get("type").isPresent() ? argument.get("type") : argument));
    }
    return new IdlType.Defined(Values.name(json), arguments);
  }

  /** Of two fields with one name, the later gets an underscore. */
  static List<Idl.Field> fields(List<Json> items) throws BadInput {
    List<Idl.Field> fields = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Json item : items) {
      if (fields.size() == Limits.FIELDS) {
        throw new BadInput(
            item.location(), "this passes the limit of " + Limits.FIELDS + " fields");
      }
      boolean isNamed = item.get("name").isPresent() || item.get("type").isPresent();
      String name = isNamed ? Values.name(item) : Integer.toString(fields.size());
      while (!names.add(name)) {
        name += "_";
      }
      fields.add(new Idl.Field(name, type(isNamed ? item.get("type") : item), Values.docs(item)));
    }
    return fields;
  }

  static Idl.Definition definition(Json json) throws BadInput {
    List<String> generics = new ArrayList<>();
    for (Json generic : Values.list(json, "generics")) {
      generics.add(generic.isText() ? generic.textOr("") : Values.name(generic));
    }
    Json serialization = json.get("serialization");
    String way = serialization.isPresent() ? serialization.textOr("") : "borsh";
    Json repr = json.get("repr");
    // Anchor packs what is marked unsafe, unless it has a repr of its own.
    boolean isPacked =
        repr.isPresent() ? Values.flag(repr, "packed") : way.equals("bytemuckunsafe");
    int alignment =
        repr.get("align").isPresent()
            ? (int) Values.number(repr.get("align"), WIDEST_ALIGNMENT, "'align'")
            : 1;
    if (Integer.bitCount(alignment) != 1) {
      throw Values.wrong(repr, "align", "a power of two");
    }
    return new Idl.Definition(
        json.location(),
        Values.docs(json),
        generics,
        new Idl.Memory(
            way.startsWith("bytemuck"),
            isPacked,
            isPacked || !Values.text(repr, "kind").equals("rust"),
            Values.text(repr, "kind").equals("c"),
            alignment),
        way.matches("borsh|bytemuck|bytemuckunsafe")
            ? body(json)
            : new Idl.Unusable("has a serialization of its own"));
  }

  /** A legacy event has its fields itself. */
  private static Idl.Body body(Json definition) throws BadInput {
    if (!definition.get("type").isPresent() && definition.get("fields").isPresent()) {
      return new Idl.Struct(fields(Values.list(definition, "fields")));
    }
    Json json = definition.get("type");
    return switch (Values.text(json, "kind")) {
      case "struct" -> new Idl.Struct(fields(Values.list(json, "fields")));
      case "enum" -> choice(json);
      case "type" -> new Idl.Alias(type(json.get("alias")));
      case "alias" -> new Idl.Alias(type(json.get("value")));
      default -> throw Values.wrong(json, "kind", "struct, enum or type");
    };
  }

  private static Idl.Body choice(Json json) throws BadInput {
    List<Idl.Variant> variants = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Json variant : Values.requiredList(json, "variants")) {
      if (!names.add(Values.name(variant))) {
        throw new BadInput(
            variant.location(), "the variant " + Values.name(variant) + " is listed twice");
      }
      variants.add(new Idl.Variant(Values.name(variant), fields(Values.list(variant, "fields"))));
    }
    return variants.isEmpty() || variants.size() > Limits.VARIANTS
        ? new Idl.Unusable(
            "has " + variants.size() + " variants, and Borsh takes 1 to " + Limits.VARIANTS)
        : new Idl.Choice(variants);
  }
}
