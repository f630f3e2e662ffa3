package dev.operationsgen.solana.internal.idl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonInput;
import dev.operationsgen.solana.internal.Limits;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads an IDL of Anchor's, from before 0.30 or since. */
public final class IdlParser {
  private static final int HASHED = 8;
  private static final long LARGEST_CODE = 0xffff_ffffL;

  private final Json root;
  private final Map<String, Idl.Definition> types = new LinkedHashMap<>();
  private final Map<String, String> spellings = new HashMap<>();

  private IdlParser(Json root) {
    this.root = root;
  }

  public static Idl read(Path file, Location askedAt, Inputs inputs, Diagnostics diagnostics)
      throws BadInput {
    Json root =
        JsonInput.read(
            file,
            inputs,
            askedAt,
            json -> {
              Json value = json.value();
              json.requireEnd();
              return value;
            });
    if (!root.get("instructions").isArray()) {
      throw new BadInput(
          root.location(),
          "this is no IDL of Anchor's: it has no list of 'instructions'"
              + (root.isArray() || root.get("abi").isPresent()
                  ? "; an ABI needs 'chain_family: evm'"
                  : ""));
    }
    if (root.get("state").isPresent()) {
      diagnostics.warning(
          root.get("state").location(),
          "'state' and its methods are left out: Anchor has dropped them in 0.27");
    }
    return new IdlParser(root).idl();
  }

  private Idl idl() throws BadInput {
    int entries = 0;
    for (String key : List.of("instructions", "accounts", "events", "errors", "constants")) {
      entries += Values.list(root, key).size();
    }
    if (entries > Limits.ENTRIES) {
      throw new BadInput(
          root.location(),
          "its instructions, accounts, events, errors and constants pass the limit of "
              + Limits.ENTRIES);
    }
    for (Json type : Values.list(root, "types")) {
      Idl.Definition definition = TypeParser.definition(type);
      if (!define(Values.name(type), type)) {
        types.put(
            Values.name(type),
            new Idl.Definition(
                type.location(),
                List.of(),
                List.of(),
                definition.memory(),
                new Idl.Unusable("is defined twice, in different ways")));
      }
    }
    Optional<String> address = Values.address(root);
    return new Idl(
        address.isPresent() ? address : Values.address(root.get("metadata")),
        Values.docs(root),
        instructions(),
        tagged("account"),
        tagged("event"),
        errors(),
        constants(),
        types);
  }

  /** Returns false if the name means something else. */
  private boolean define(String name, Json json) throws BadInput {
    StringBuilder spelling = new StringBuilder();
    for (String key : List.of("type", "fields", "generics", "repr", "serialization")) {
      json.get(key).writeTo(spelling);
    }
    String earlier = spellings.putIfAbsent(name, spelling.toString());
    if (earlier == null) {
      types.put(name, TypeParser.definition(json));
    }
    return earlier == null || earlier.contentEquals(spelling);
  }

  private List<Idl.Instruction> instructions() throws BadInput {
    Map<String, Idl.Instruction> all = new LinkedHashMap<>();
    for (Json json : Values.list(root, "instructions")) {
      String name = Values.name(json);
      Idl.Instruction instruction =
          new Idl.Instruction(
              json.location(),
              name,
              Values.docs(json),
              discriminator(json, "global:" + rustName(name)),
              TypeParser.fields(Values.requiredList(json, "args")),
              AccountParser.of(json),
              json.get("returns").isPresent()
                  ? Optional.of(TypeParser.type(json.get("returns")))
                  : Optional.empty());
      if (all.put(name, instruction) != null) {
        throw new BadInput(json.location(), "the instruction " + name + " is listed twice");
      }
    }
    return List.copyOf(all.values());
  }

  /**
   * Anchor's client finds the name that was hashed in this way, which leaves a digit on its word.
   */
  private static String rustName(String name) {
    return name.replaceAll("([a-z0-9])([A-Z])", "$1_$2")
        .replaceAll("([A-Z])([A-Z][a-z])", "$1_$2")
        .toLowerCase(Locale.ROOT);
  }

  private String discriminator(Json json, String preimage) throws BadInput {
    Json own = json.get("discriminant");
    if (json.get("discriminator").isPresent()) {
      return Values.bytes(json, "discriminator");
    } else if (own.get("value").isArray()) {
      return Values.bytes(own, "value");
    } else if (own.isPresent()) {
      return Values.unsigned(own.get("type").textOr(""), Values.literal(own.get("value")))
          .orElseThrow(() -> Values.wrong(json, "discriminant", "an unsigned type and its value"));
    } else if (root.get("metadata").get("origin").textOr("").equals("shank")
        && !preimage.startsWith("global:")) {
      return "";
    } else if (root.get("metadata").get("spec").isPresent()
        || root.get("metadata").get("origin").textOr("").equals("shank")) {
      throw Values.wrong(json, "discriminator", "a list of bytes");
    }
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(preimage.getBytes(UTF_8)), 0, HASHED);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** In a legacy IDL each has its own definition, whose name a type may have too. */
  private List<Idl.Tagged> tagged(String kind) throws BadInput {
    List<Idl.Tagged> all = new ArrayList<>();
    for (Json json : Values.list(root, kind + "s")) {
      String name = Values.name(json);
      String type = name;
      while ((json.get("type").isPresent() || json.get("fields").isPresent())
          && !define(type, json)) {
        type += "_" + kind;
      }
      // Anchor's TypeScript files begin an account's name with a small letter.
      String hashed =
          kind.equals("account") ? Character.toUpperCase(name.charAt(0)) + name.substring(1) : name;
      all.add(
          new Idl.Tagged(json.location(), name, discriminator(json, kind + ":" + hashed), type));
    }
    return all;
  }

  private List<Idl.Failure> errors() throws BadInput {
    List<Idl.Failure> all = new ArrayList<>();
    for (Json json : Values.list(root, "errors")) {
      all.add(
          new Idl.Failure(
              Values.number(json.get("code"), LARGEST_CODE, "an error's 'code'"),
              Values.name(json),
              Values.text(json, "msg")));
    }
    return all;
  }

  private List<Idl.Constant> constants() throws BadInput {
    List<Idl.Constant> all = new ArrayList<>();
    for (Json json : Values.list(root, "constants")) {
      all.add(
          new Idl.Constant(
              json.location(),
              Values.name(json),
              Values.docs(json),
              TypeParser.type(json.get("type")),
              Values.text(json, "value")));
    }
    return all;
  }
}
