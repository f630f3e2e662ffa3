package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.RpcException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and checks the values in a node's replies. */
public final class Json {
  private Json() {}

  static Optional<Block> block(JsonNode json) {
    if (!json.hasNonNull("hash")) {
      return Optional.empty();
    }
    return Optional.of(new Block(json));
  }

  static Optional<Mined> receipt(JsonNode json) {
    // Some nodes give a receipt for a block that is still being built.
    if (!json.hasNonNull("blockNumber") || json.path("blockHash").asText("0x").matches("(0x0*)?")) {
      return Optional.empty();
    }
    return Optional.of(
        new Mined(
            bytes(json.path("transactionHash")),
            number(json.path("blockNumber")),
            bytes(json.path("blockHash")),
            quantity(json.path("status")).signum() != 0,
            address(json.path("contractAddress")),
            number(json.path("gasUsed")),
            json.hasNonNull("effectiveGasPrice")
                ? quantity(json.path("effectiveGasPrice"))
                : BigInteger.ZERO,
            logs(json.path("logs"))));
  }

  static Seen seen(JsonNode json) {
    Message message =
        new Message(
            address(json.path("from")),
            address(json.path("to")),
            bytes(json.path("input")),
            quantity(json.path("value")));
    boolean hasTip = json.hasNonNull("maxFeePerGas");
    return new Seen(
        bytes(json.path("hash")),
        number(json.path("nonce")),
        message,
        quantity(json.path(hasTip ? "maxFeePerGas" : "gasPrice")),
        hasTip ? quantity(json.path("maxPriorityFeePerGas")) : null);
  }

  static long number(JsonNode json) {
    BigInteger number = quantity(json);
    if (number.bitLength() >= Long.SIZE) {
      throw malformed("a number below 2^63");
    }
    return number.longValue();
  }

  static List<Log> logs(JsonNode array) {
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
                number(json.path("blockNumber")),
                bytes(json.path("transactionHash")),
                number(json.path("logIndex"))));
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

  public static Bytes bytes(JsonNode json) {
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
