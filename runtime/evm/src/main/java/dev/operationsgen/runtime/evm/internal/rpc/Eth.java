package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Log;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The Ethereum JSON-RPC methods that the runtime uses. A block is a number in hex, or a tag. */
public final class Eth {
  public static final String LATEST = "latest";

  private Eth() {}

  public static Query<Long> blockNumber() {
    return Query.of(Json::number, "eth_blockNumber");
  }

  public static Query<Optional<Block>> header(String block) {
    return Query.of(Json::block, "eth_getBlockByNumber", block, false);
  }

  public static Query<Optional<Block>> wholeBlock(long number) {
    return Query.of(Json::block, "eth_getBlockByNumber", Json.hex(number), true);
  }

  public static Query<BigInteger> balance(Address account, String block) {
    return Query.of(Json::quantity, "eth_getBalance", account.toBytes().toHex(), block);
  }

  public static Query<Bytes> code(Address account, String block) {
    return Query.of(Json::bytes, "eth_getCode", account.toBytes().toHex(), block);
  }

  public static Query<BigInteger> storage(Address account, Bytes slot, String block) {
    return Query.of(
        Json::quantity, "eth_getStorageAt", account.toBytes().toHex(), slot.toHex(), block);
  }

  public static Query<Long> transactionCount(Address account, String block) {
    return Query.of(Json::number, "eth_getTransactionCount", account.toBytes().toHex(), block);
  }

  public static Query<Bytes> call(Message message, String block) {
    return Query.of(Json::bytes, "eth_call", message.toJson(), block);
  }

  /** Leaves the block to the node. */
  public static Query<Long> estimateGas(Message message) {
    return Query.of(Json::number, "eth_estimateGas", message.toJson());
  }

  public static Query<Long> estimateGas(Message message, String block) {
    return Query.of(Json::number, "eth_estimateGas", message.toJson(), block);
  }

  public static Query<BigInteger> gasPrice() {
    return Query.of(Json::quantity, "eth_gasPrice");
  }

  public static Query<BigInteger> tip() {
    return Query.of(Json::quantity, "eth_maxPriorityFeePerGas").optional();
  }

  /** Linea prices each transaction by its data. */
  public static Query<BigInteger> lineaTip(Message message) {
    return Query.of(
            json -> Json.quantity(json.path("priorityFeePerGas")),
            "linea_estimateGas",
            message.toJson())
        .optional();
  }

  public static Query<Optional<Seen>> transaction(String hash) {
    return Query.of(
        json -> Optional.of(json).filter(JsonNode::isObject).map(Json::seen),
        "eth_getTransactionByHash",
        hash);
  }

  public static Query<Optional<Mined>> receipt(String hash) {
    return Query.of(Json::receipt, "eth_getTransactionReceipt", hash);
  }

  /** Finds a receipt without the node's index of transactions. */
  public static Query<Optional<Mined>> receiptInBlock(String hash, long block) {
    Function<JsonNode, Optional<Mined>> reader =
        receipts -> {
          for (JsonNode receipt : receipts) {
            if (receipt.path("transactionHash").asText().equalsIgnoreCase(hash)) {
              return Json.receipt(receipt);
            }
          }
          return Optional.empty();
        };
    return Query.of(reader, "eth_getBlockReceipts", Json.hex(block)).optional();
  }

  static Query<List<Log>> logs(Map<String, Object> filter) {
    return Query.of(Json::logs, "eth_getLogs", filter);
  }

  /** Returns the query of a method that not every node has. */
  public static Query<JsonNode> other(String method, Object... params) {
    return Query.<JsonNode>of(json -> json, method, params).optional();
  }
}
