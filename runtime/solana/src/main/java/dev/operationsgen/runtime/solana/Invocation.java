package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An instruction with what its caller has given.
 *
 * @param accounts by name: the given ones, and any that replace one which would be worked out
 */
record Invocation<A>(
    BoundProgram program,
    ProgramInstruction<A> instruction,
    A arguments,
    Map<String, PublicKey> accounts,
    List<AccountMeta> remaining) {
  String name() {
    return program.nameOf(instruction);
  }

  Invocation<A> withAccount(String name, PublicKey address) {
    Map<String, PublicKey> all = new HashMap<>(accounts);
    all.put(instruction.account(name).name(), requireNonNull(address, name));
    return new Invocation<>(program, instruction, arguments, all, remaining);
  }

  Invocation<A> withRemaining(List<AccountMeta> more) {
    return new Invocation<>(program, instruction, arguments, accounts, List.copyOf(more));
  }

  PublicKey address(String name) {
    AccountRule rule = instruction.account(name);
    return rule.isOptional()
        ? accounts.getOrDefault(name, program.address())
        : new Resolver<>(program, instruction, arguments, accounts).address(name);
  }

  Instruction resolve() {
    ByteString data = instruction.encodeData(arguments);
    List<AccountMeta> all =
        new ArrayList<>(new Resolver<>(program, instruction, arguments, accounts).accounts());
    all.addAll(remaining);
    return new Instruction(program.address(), all, data);
  }

  /** Holds nothing that is read from the chain, so that a step stays the same when that changes. */
  JsonNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("program", program.address().toString());
    json.set("args", CodedJson.write(instruction.arguments(), arguments));
    ObjectNode named = json.putObject("accounts");
    // The journal takes two writes with an address in common for ways to do one thing, and all have
    // the payer.
    new TreeMap<>(accounts)
        .forEach(
            (name, key) ->
                named.put(
                    name,
                    key.toString().equals(program.chain.account()) ? "payer" : key.toString()));
    return remaining.isEmpty() ? json : json.set("remaining", StoredValues.store(remaining));
  }
}
