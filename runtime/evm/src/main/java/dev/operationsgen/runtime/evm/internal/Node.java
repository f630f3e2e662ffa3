package dev.operationsgen.runtime.evm.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.RpcException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Ethereum JSON-RPC methods that the runtime uses, with their replies checked and parsed. */
public final class Node {
  /** A transaction as a node reports it. */
  record Seen(Bytes hash, long nonce, Message message, Fees fees) {}

  private final Rpc rpc;
  private final @Nullable Deadline deadline;

  public Node(Rpc rpc) {
    this(rpc, null);
  }

  private Node(Rpc rpc, @Nullable Deadline deadline) {
    this.rpc = rpc;
    this.deadline = deadline;
  }

  /** Returns a view that stops retrying at a deadline. */
  Node until(Deadline end) {
    return new Node(rpc, end);
  }

  Rpc rpc() {
    return rpc;
  }

  public long blockNumber() {
    return quantity(ask("eth_blockNumber")).longValueExact();
  }

  public BigInteger balance(Address account) {
    return quantity(ask("eth_getBalance", account.toBytes().toHex(), "latest"));
  }

  public Bytes code(Address account, String block) {
    return bytes(ask("eth_getCode", account.toBytes().toHex(), block));
  }

  public Instant blockTime() {
    return Instant.ofEpochSecond(
        quantity(block("latest", false).path("timestamp")).longValueExact());
  }

  /**
   * Gives a lagging node time to reach a block, so that the next read sees a write. It never
   * throws: the write has happened, and its caller must learn that.
   */
  public boolean awaitBlock(long number, Duration patience) {
    Deadline end = Deadline.after(patience);
    try {
      return end.await(() -> until(end).blockNumber() >= number);
    } catch (OperationException | IllegalStateException e) {
      return false;
    }
  }

  /** Throws {@link NodeError} where the call reverts. */
  public Bytes call(Message message, String block) {
    return bytes(tryAsk("eth_call", message.toJson(), block));
  }

  /** Throws {@link NodeError} where the call reverts. */
  long estimateGas(Message message) {
    return quantity(tryAsk("eth_estimateGas", message.toJson())).longValueExact();
  }

  long transactionCount(Address account, String block) {
    return quantity(ask("eth_getTransactionCount", account.toBytes().toHex(), block))
        .longValueExact();
  }

  /** Returns a JSON null for a block that the node does not have. */
  JsonNode block(String block, boolean withTransactions) {
    return ask("eth_getBlockByNumber", block, withTransactions);
  }

  Optional<Bytes> blockHash(long number) {
    JsonNode block = block(hex(number), false);
    return block.hasNonNull("hash") ? Optional.of(bytes(block.path("hash"))) : Optional.empty();
  }

  Optional<Seen> transaction(String hash) {
    JsonNode transaction = lookUp("eth_getTransactionByHash", hash);
    return transaction.isObject() ? Optional.of(seen(transaction)) : Optional.empty();
  }

  Optional<Mined> receipt(String hash) {
    JsonNode json = lookUp("eth_getTransactionReceipt", hash);
    // Some nodes give a receipt for a block that is still being built.
    if (!json.hasNonNull("blockNumber") || json.path("blockHash").asText("0x").matches("(0x0*)?")) {
      return Optional.empty();
    }
    return Optional.of(
        new Mined(
            bytes(json.path("transactionHash")),
            quantity(json.path("blockNumber")).longValueExact(),
            bytes(json.path("blockHash")),
            quantity(json.path("status")).signum() != 0,
            address(json.path("contractAddress")),
            quantity(json.path("gasUsed")).longValueExact(),
            json.hasNonNull("effectiveGasPrice")
                ? quantity(json.path("effectiveGasPrice"))
                : BigInteger.ZERO,
            logs(json.path("logs"))));
  }

  /** Throws {@link NodeError} where the node refuses the range. */
  public List<Log> logs(Address emitter, List<@Nullable List<String>> topics, long from, long to) {
    return logs(
        tryAsk(
            "eth_getLogs",
            Map.of(
                "address",
                emitter.toBytes().toHex(),
                "topics",
                topics,
                "fromBlock",
                hex(from),
                "toBlock",
                hex(to))));
  }

  /** Returns the result of a method that not every node has. */
  Optional<JsonNode> optional(String method, Object... params) {
    try {
      return Optional.of(tryAsk(method, params)).filter(result -> !result.isNull());
    } catch (NodeError e) {
      return Optional.empty();
    } catch (RpcException e) {
      // Gateways turn away methods that they do not offer with an HTTP status.
      if (e.getCause() instanceof TransportFailure failure && failure.isPermanent()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  JsonNode ask(String method, Object... params) {
    try {
      return tryAsk(method, params);
    } catch (NodeError e) {
      throw Rpc.failed(method, e);
    }
  }

  private JsonNode lookUp(String method, String hash) {
    try {
      return tryAsk(method, hash);
    } catch (NodeError e) {
      if (e.says("indexing is in progress")) {
        return NullNode.getInstance();
      }
      throw Rpc.failed(method, e);
    }
  }

  private JsonNode tryAsk(String method, Object... params) {
    return deadline == null
        ? rpc.call(method, List.of(params))
        : rpc.call(deadline, method, List.of(params));
  }

  static Seen seen(JsonNode json) {
    Message message =
        new Message(
            address(json.path("from")),
            address(json.path("to")),
            bytes(json.path("input")),
            quantity(json.path("value")));
    Fees fees =
        json.hasNonNull("maxFeePerGas")
            ? new Fees(
                quantity(json.path("maxFeePerGas")), quantity(json.path("maxPriorityFeePerGas")))
            : new Fees(quantity(json.path("gasPrice")), null);
    return new Seen(
        bytes(json.path("hash")), quantity(json.path("nonce")).longValueExact(), message, fees);
  }

  private static List<Log> logs(JsonNode array) {
    if (!array.isArray()) {
      throw malformed("a list of logs");
    }
    List<Log> logs = new ArrayList<>();
    for (JsonNode json : array) {
      List<Bytes> topics = new ArrayList<>();
      json.path("topics").forEach(topic -> topics.add(bytes(topic)));
      if (!json.path("removed").asBoolean()) {
        logs.add(
            new Log(
                Address.of(bytes(json.path("address")).toHex()),
                topics,
                bytes(json.path("data")),
                quantity(json.path("blockNumber")).longValueExact(),
                bytes(json.path("transactionHash")),
                quantity(json.path("logIndex")).longValueExact()));
      }
    }
    return logs;
  }

  public static String hex(long number) {
    return "0x" + Long.toHexString(number);
  }

  public static BigInteger quantity(JsonNode json) {
    if (json.isIntegralNumber()) {
      return json.bigIntegerValue();
    }
    if (!json.asText().matches("0x\\p{XDigit}{1,64}")) {
      throw malformed("a number");
    }
    return new BigInteger(json.asText().substring(2), 16);
  }

  static Bytes bytes(JsonNode json) {
    try {
      return Bytes.fromHex(json.isTextual() ? json.asText() : "?");
    } catch (IllegalArgumentException e) {
      throw malformed("hex data");
    }
  }

  private static @Nullable Address address(JsonNode json) {
    return json.asText("").length() > 2 ? Address.of(bytes(json).toHex()) : null;
  }

  private static RpcException malformed(String expected) {
    return new RpcException("the node's reply lacks " + expected + " where one must be", null);
  }
}
