package dev.operationsgen.solana.internal.idl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.Words;
import dev.operationsgen.solana.internal.Limits;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the accounts of an instruction. */
final class AccountParser {
  private static final int LONGEST_SEED = 32;

  /** A legacy IDL has no addresses. The token program is not among these, since there are two. */
  private static final Map<String, String> BY_NAME =
      Map.of(
          "systemprogram", "11111111111111111111111111111111",
          "rent", "SysvarRent111111111111111111111111111111111",
          "clock", "SysvarC1ock11111111111111111111111111111111",
          "associatedtokenprogram", "ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL");

  private final Map<String, Idl.Account> accounts = new LinkedHashMap<>();

  private AccountParser() {}

  static List<Idl.Account> of(Json instruction) throws BadInput {
    AccountParser parser = new AccountParser();
    parser.addAll(instruction, "");
    return List.copyOf(parser.accounts.values());
  }

  private void addAll(Json parent, String group) throws BadInput {
    for (Json item : Values.requiredList(parent, "accounts")) {
      if (item.get("accounts").isPresent()) {
        addAll(item, group + Values.name(item) + ".");
      } else {
        add(item, group, parent);
      }
    }
  }

  private void add(Json json, String group, Json parent) throws BadInput {
    if (accounts.size() == Limits.ACCOUNTS) {
      throw new BadInput(
          json.location(), "this passes the limit of " + Limits.ACCOUNTS + " accounts");
    }
    String name = Values.name(json);
    while (accounts.containsKey(group + name)) {
      name += "_";
    }
    boolean isSigner = Values.flag(json, "signer", "isSigner");
    boolean isWritable = Values.flag(json, "writable", "isMut");
    Optional<String> address = Values.address(json);
    if (address.isEmpty() && json.get("isMut").isPresent() && !isSigner && !isWritable) {
      address = Optional.ofNullable(BY_NAME.get(Words.loose(name)));
    }
    accounts.put(
        group + name,
        new Idl.Account(
            group,
            name,
            Values.docs(json),
            isSigner,
            isWritable,
            Values.flag(json, "optional", "isOptional"),
            address,
            pda(json.get("pda")),
            json.get("isMut").isPresent() ? legacyHolders(name, parent) : relations(json)));
  }

  private static List<String> relations(Json account) throws BadInput {
    return Values.list(account, "relations").stream().map(name -> name.textOr("")).toList();
  }

  /** Before 0.30 the relations stand on the holder, and name the accounts that it holds. */
  private static List<String> legacyHolders(String held, Json parent) throws BadInput {
    List<String> holders = new ArrayList<>();
    for (Json sibling : Values.list(parent, "accounts")) {
      if (relations(sibling).stream().map(Words::loose).anyMatch(Words.loose(held)::equals)) {
        holders.add(Values.name(sibling));
      }
    }
    return holders;
  }

  private static Optional<Idl.Pda> pda(Json json) throws BadInput {
    if (!json.isPresent()) {
      return Optional.empty();
    }
    List<Idl.Seed> seeds = new ArrayList<>();
    for (Json seed : Values.requiredList(json, "seeds")) {
      seeds.add(seed(seed));
    }
    Json program = json.get(json.get("program").isPresent() ? "program" : "programId");
    return Optional.of(
        new Idl.Pda(seeds, program.isPresent() ? Optional.of(seed(program)) : Optional.empty()));
  }

  private static Idl.Seed seed(Json json) throws BadInput {
    Idl.Seed unknown = new Idl.Seed(Idl.Seed.Kind.UNKNOWN, "", "");
    return switch (Values.text(json, "kind")) {
      case "const" ->
          constant(json)
              .filter(hex -> hex.length() <= 2 * LONGEST_SEED)
              .map(hex -> new Idl.Seed(Idl.Seed.Kind.CONSTANT, hex, ""))
              .orElse(unknown);
      case "arg" -> new Idl.Seed(Idl.Seed.Kind.ARGUMENT, Values.text(json, "path"), "");
      case "account" ->
          new Idl.Seed(
              Idl.Seed.Kind.ACCOUNT, Values.text(json, "path"), Values.text(json, "account"));
      default ->
          throw new BadInput(
              json.get("kind").location(), "a seed's 'kind' must be const, arg or account");
    };
  }

  /** A legacy constant has a type. */
  private static Optional<String> constant(Json seed) throws BadInput {
    Json value = seed.get("value");
    String type = seed.get("type").textOr("");
    if (value.isArray()) {
      return Optional.of(Values.bytes(seed, "value"));
    } else if (type.equals("string") && value.isText()) {
      return Optional.of(HexFormat.of().formatHex(value.textOr("").getBytes(UTF_8)));
    }
    return type.equals("publicKey")
        ? Keys.toHex(value.textOr(""))
        : Values.unsigned(type, value.textOr(Values.literal(value)));
  }
}
