package dev.operationsgen.runtime.solana.internal.send;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.AccountMeta;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a transaction or a simulation has left.
 *
 * @param signature empty for a simulation
 * @param meta as a node gives it; missing if none has
 * @param instructions all that have run, each followed by those that it has made. No account is
 *     marked
 */
public record Trace(
    String signature, long slot, JsonNode error, JsonNode meta, List<Instruction> instructions) {
  public static Trace ofSimulation(JsonNode result) {
    return new Trace("", 0, result.path("err"), result, List.of());
  }

  public static Trace of(String signature, JsonNode transaction) {
    JsonNode meta = transaction.path("meta");
    JsonNode message = transaction.at("/transaction/message");
    List<PublicKey> keys =
        Stream.of(
                message.path("accountKeys"),
                meta.at("/loadedAddresses/writable"),
                meta.at("/loadedAddresses/readonly"))
            .flatMap(StoredValues::items)
            .map(key -> PublicKey.of(key.asText()))
            .toList();
    List<Instruction> all = new ArrayList<>();
    for (int i = 0; i < message.path("instructions").size(); i++) {
      int outer = i;
      all.add(instruction(message.path("instructions").path(i), keys));
      StoredValues.items(meta.path("innerInstructions"))
          .filter(group -> group.path("index").asInt(-1) == outer)
          .flatMap(group -> StoredValues.items(group.path("instructions")))
          .forEach(inner -> all.add(instruction(inner, keys)));
    }
    return new Trace(
        signature, Cluster.number(transaction.path("slot")), meta.path("err"), meta, all);
  }

  private static Instruction instruction(JsonNode json, List<PublicKey> keys) {
    return new Instruction(
        keys.get(json.path("programIdIndex").asInt()),
        StoredValues.items(json.path("accounts"))
            .map(index -> AccountMeta.readOnly(keys.get(index.asInt())))
            .toList(),
        ByteString.of(Base58.decode(json.path("data").asText()).orElseThrow()));
  }

  public boolean hasFailed() {
    return !error.isNull() && !error.isMissingNode();
  }

  public boolean hasLogs() {
    return logLines().isArray();
  }

  public List<String> logs() {
    return StoredValues.items(logLines()).map(JsonNode::asText).toList();
  }

  private JsonNode logLines() {
    return meta.path(signature.isEmpty() ? "logs" : "logMessages");
  }

  /** Returns what a program has returned, or no bytes. */
  public ByteString returnedBy(PublicKey program) {
    JsonNode returned = meta.path("returnData");
    return returned.path("programId").asText().equals(program.toString())
        ? Cluster.data(returned.path("data"))
        : ByteString.EMPTY;
  }
}
