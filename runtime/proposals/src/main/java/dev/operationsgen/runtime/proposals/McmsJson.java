package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import java.math.BigInteger;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Writes the parts of an MCMS proposal, with their fields in the Go library's order. */
final class McmsJson {
  private static final AbiCodec<BigInteger> WORD = AbiCodec.bigInteger("uint256");

  private McmsJson() {}

  static ObjectNode head(
      String kind,
      long validUntil,
      boolean overridePreviousRoot,
      Map<ChainSelector, McmsFile.Multisig> multisigs,
      String description) {
    ObjectNode json = object().put("version", "v1").put("kind", kind).put("validUntil", validUntil);
    json.putArray("signatures");
    json.put("overridePreviousRoot", overridePreviousRoot);
    json.set(
        "chainMetadata",
        byChain(
            multisigs,
            multisig ->
                object()
                    .put("startingOpCount", multisig.startingOpCount())
                    .put("mcmAddress", multisig.address().toString())));
    return json.put("description", description);
  }

  /** Gives each call an operation of its own. */
  static ObjectNode plain(ObjectNode head, List<Batch> batches) {
    ArrayNode operations = head.putArray("operations");
    for (Batch batch : batches) {
      batch.calls().forEach(call -> operation(operations, batch).set("transaction", call(call)));
    }
    return head;
  }

  static ObjectNode timelocked(ObjectNode head, McmsFile.Timelock timelock, List<Batch> batches) {
    head.put("action", timelock.action().name().toLowerCase(Locale.ROOT))
        .put("delay", GoDuration.format(timelock.delay()));
    head.set(
        "timelockAddresses",
        byChain(timelock.addresses(), address -> TextNode.valueOf(address.toString())));
    ArrayNode operations = head.putArray("operations");
    for (Batch batch : batches) {
      operation(operations, batch)
          .putArray("transactions")
          .addAll(batch.calls().stream().map(McmsJson::call).toList());
    }
    return head.put("salt", timelock.salt().toHex());
  }

  /** Returns a timelock proposal's JSON as the plain proposal with these operations. */
  static ObjectNode converted(ObjectNode timelocked, List<Batch> operations) {
    ObjectNode json = copy(timelocked, "kind", TextNode.valueOf(McmsFile.PLAIN));
    Set<String> timelockOnly = Set.of("action", "delay", "timelockaddresses", "operations", "salt");
    json.properties()
        .removeIf(field -> timelockOnly.contains(field.getKey().toLowerCase(Locale.ROOT)));
    return plain(json, operations);
  }

  static ObjectNode signed(ObjectNode proposal, List<Signature> signatures) {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    for (Signature signature : signatures) {
      list.addObject()
          .put("R", WORD.encode(signature.r()).toHex())
          .put("S", WORD.encode(signature.s()).toHex())
          .put("V", signature.yParity());
    }
    return copy(proposal, "signatures", list);
  }

  private static ObjectNode copy(ObjectNode json, String key, JsonNode value) {
    String spelled =
        json.properties().stream()
            .map(Map.Entry::getKey)
            .filter(key::equalsIgnoreCase)
            .findAny()
            .orElse(key);
    return json.deepCopy().set(spelled, value);
  }

  private static ObjectNode operation(ArrayNode operations, Batch batch) {
    return operations.addObject().put("chainSelector", batch.chainSelector().toBigInteger());
  }

  private static ObjectNode call(ProposedCall call) {
    ObjectNode json = object().put("contractType", call.contractType());
    if (!call.contractVersion().isEmpty()) {
      json.put("contractVersion", call.contractVersion());
    }
    call.tags().forEach(json.putArray("tags")::add);
    Transaction transaction = call.transaction();
    json.put("to", transaction.to().toString())
        .put("data", Base64.getEncoder().encodeToString(transaction.data().toByteArray()));
    json.putObject("additionalFields").put("value", transaction.value());
    return json;
  }

  private static <T> JsonNode byChain(Map<ChainSelector, T> chains, Function<T, JsonNode> writer) {
    Map<String, JsonNode> asText = new TreeMap<>();
    chains.forEach((chain, value) -> asText.put(chain.toString(), writer.apply(value)));
    return object().setAll(asText);
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
