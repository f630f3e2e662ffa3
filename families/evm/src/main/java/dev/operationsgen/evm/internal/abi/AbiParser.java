package dev.operationsgen.evm.internal.abi;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.evm.internal.Limits;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Parses the ABIs of every solc and Vyper. */
public final class AbiParser {
  private static final Map<String, Entry.Kind> KINDS =
      Map.of(
          "function",
          Entry.Kind.FUNCTION,
          "constructor",
          Entry.Kind.CONSTRUCTOR,
          "receive",
          Entry.Kind.RECEIVE,
          "fallback",
          Entry.Kind.FALLBACK,
          "event",
          Entry.Kind.EVENT,
          "error",
          Entry.Kind.ERROR);

  private AbiParser() {}

  public static Abi parse(Json abi, EnumMembers enums) throws BadInput {
    if (abi.items().size() > Limits.ENTRIES) {
      throw new BadInput(
          abi.location(),
          "the ABI has "
              + abi.items().size()
              + " entries, more than the limit of "
              + Limits.ENTRIES);
    }
    TypeParser types = new TypeParser(enums);
    List<Entry> parsed = new ArrayList<>();
    StringBuilder text = new StringBuilder("[");
    for (Json json : HumanAbi.entriesOf(abi)) {
      parsed.add(entry(json, types));
      json.writeTo(text.append(text.length() == 1 ? "\n" : ",\n"));
    }
    SortedMap<String, Entry> entries = new TreeMap<>();
    List<Entry> conflicting = new ArrayList<>();
    for (Entry each : parsed) {
      Entry entry = types.sawLibraryType() ? withLibrarySignature(each) : each;
      Entry twin = entries.putIfAbsent(entry.key(), entry);
      if (twin != null) {
        // A merged ABI repeats entries, perhaps with other names. File order must not pick among
        // them.
        boolean replaces = details(entry).compareTo(details(twin)) < 0;
        entries.put(entry.key(), replaces ? entry : twin);
        if (!behaviour(entry).equals(behaviour(twin))) {
          conflicting.add(replaces ? twin : entry);
        }
      }
    }
    return new Abi(
        List.copyOf(entries.values()),
        conflicting,
        types.sawLibraryType(),
        text.append(parsed.isEmpty() ? "]" : "\n]").toString(),
        abi.location());
  }

  private static Entry entry(Json json, TypeParser types) throws BadInput {
    if (!json.isObject()) {
      throw new BadInput(
          json.location(), "an ABI entry must be a JSON object, or a declaration in quotes");
    }
    String type = TypeParser.text(json, "type", "function");
    Entry.Kind kind = KINDS.get(type);
    if (kind == null) {
      throw new BadInput(
          json.get("type").location(),
          "unknown ABI entry type '" + type + "'" + Diagnostics.suggestion(type, KINDS.keySet()));
    }
    boolean named =
        kind == Entry.Kind.FUNCTION || kind == Entry.Kind.EVENT || kind == Entry.Kind.ERROR;
    String name = named ? TypeParser.text(json, "name", "") : type;
    if (name.isEmpty()) {
      throw new BadInput(json.location(), "this " + type + " has no 'name'");
    }
    boolean takesInputs = named || kind == Entry.Kind.CONSTRUCTOR;
    List<Parameter> inputs =
        takesInputs ? types.parameters(json.get("inputs"), kind == Entry.Kind.EVENT) : List.of();
    List<Parameter> outputs =
        kind == Entry.Kind.FUNCTION ? types.parameters(json.get("outputs"), false) : List.of();
    String signature = takesInputs ? name + TypeParser.canonical(inputs) : name;
    boolean anonymous = kind == Entry.Kind.EVENT && TypeParser.flag(json, "anonymous");
    Optional<String> problem = Support.problem(name, signature, inputs, outputs, anonymous);
    return new Entry(
        kind,
        name,
        signature,
        inputs,
        outputs,
        mutability(json, kind),
        anonymous,
        problem,
        json.location());
  }

  private static Entry.Mutability mutability(Json json, Entry.Kind kind) throws BadInput {
    String stated = TypeParser.text(json, "stateMutability", "");
    // ethers writes "undefined" for a constructor that takes no ether.
    if (stated.isEmpty() || stated.equals("undefined")) {
      // Before solc 0.4 there was no "payable" key, and everything took ether.
      boolean payable =
          TypeParser.flag(json, "payable")
              || (json.get("constant").isPresent() && !json.get("payable").isPresent());
      stated =
          TypeParser.flag(json, "constant")
              ? "view"
              : payable || kind == Entry.Kind.RECEIVE ? "payable" : "nonpayable";
    }
    return switch (stated) {
      case "view", "pure" ->
          kind == Entry.Kind.FUNCTION ? Entry.Mutability.READ : Entry.Mutability.WRITE;
      case "payable" -> Entry.Mutability.PAYABLE;
      case "nonpayable" -> Entry.Mutability.WRITE;
      default ->
          throw new BadInput(
              json.get("stateMutability").location(), "unknown stateMutability '" + stated + "'");
    };
  }

  private static Entry withLibrarySignature(Entry entry) {
    if (entry.kind() != Entry.Kind.FUNCTION) {
      return entry;
    }
    String signature =
        entry.inputs().stream()
            .map(Parameter::libraryType)
            .collect(joining(",", entry.name() + "(", ")"));
    return new Entry(
        entry.kind(),
        entry.name(),
        signature,
        entry.inputs(),
        entry.outputs(),
        entry.mutability(),
        false,
        Support.problem(entry.name(), signature, entry.inputs(), entry.outputs(), false),
        entry.location());
  }

  private static String behaviour(Entry entry) {
    return entry.signature() + entry.mutability() + TypeParser.canonical(entry.outputs());
  }

  private static String details(Entry entry) {
    return behaviour(entry)
        + TypeParser.identity(entry.inputs())
        + TypeParser.identity(entry.outputs());
  }
}
