package dev.operationsgen.runtime.solana.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/** What a cluster is asked. No read goes behind the newest write that this connection has seen. */
public final class Cluster {
  public static final String CONFIRMED = "confirmed";
  public static final String FINALIZED = "finalized";

  private static final String BASE64 = "base64";
  private static final int MOST_STATUSES = 256;

  public record Account(PublicKey owner, boolean executable, ByteString data) {}

  /**
   * A recent hash, the slot at which it was given, and the last height of a block that takes it.
   */
  public record Blockhash(String hash, long slot, long lastValidHeight) {}

  /** A slot, and the height of its block. */
  public record Tip(long slot, long height) {}

  /** Where a transaction has landed. Its error is null in JSON unless it has failed. */
  public record Status(long slot, String commitment, JsonNode error) {
    public boolean hasFailed() {
      return !error.isNull() && !error.isMissingNode();
    }
  }

  public final Rpc rpc;
  private final AtomicLong horizon = new AtomicLong();

  public Cluster(Rpc rpc) {
    this.rpc = rpc;
  }

  public void noteWrite(long slot) {
    horizon.accumulateAndGet(slot, Math::max);
  }

  private Map<String, Object> reading(Map<String, Object> more) {
    Map<String, Object> options = new TreeMap<>(more);
    options.put("commitment", CONFIRMED);
    options.put("minContextSlot", horizon.get());
    return options;
  }

  private JsonNode call(String method, Object... params) {
    return rpc.call(Rpc.Call.of(method, params));
  }

  /** A reply that lacks a number must not be read as zero. */
  public static long number(JsonNode json) {
    if (!json.isIntegralNumber() || !json.canConvertToLong()) {
      throw malformed("a number");
    }
    return json.asLong();
  }

  private static SolanaRpcException malformed(String what) {
    return new SolanaRpcException("a node's reply lacks " + what);
  }

  /** Reads {@code ["...", "base64"]}. */
  public static ByteString data(JsonNode json) {
    try {
      return ByteString.of(Base64.getDecoder().decode(json.path(0).asText("?")));
    } catch (IllegalArgumentException e) {
      throw malformed("data in base 64");
    }
  }

  private static String base64(ByteString bytes) {
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  public Optional<Account> account(PublicKey address) {
    JsonNode account =
        call("getAccountInfo", address.toString(), reading(Map.of("encoding", BASE64)))
            .path("value");
    return account.isNull()
        ? Optional.empty()
        : Optional.of(
            new Account(
                PublicKey.of(account.path("owner").asText()),
                account.path("executable").asBoolean(),
                data(account.path("data"))));
  }

  public long balance(PublicKey address) {
    return number(call("getBalance", address.toString(), reading(Map.of())).path("value"));
  }

  public long rentFor(long size) {
    return number(call("getMinimumBalanceForRentExemption", size));
  }

  public long slot() {
    return number(call("getSlot", reading(Map.of())));
  }

  public Blockhash blockhash() {
    JsonNode reply = call("getLatestBlockhash", reading(Map.of()));
    return new Blockhash(
        reply.at("/value/blockhash").asText(),
        number(reply.at("/context/slot")),
        number(reply.at("/value/lastValidBlockHeight")));
  }

  /** One request gives both, so that they are of one block. */
  public Tip finalized() {
    JsonNode reply = call("getEpochInfo", Map.of("commitment", FINALIZED));
    return new Tip(number(reply.path("absoluteSlot")), number(reply.path("blockHeight")));
  }

  /** Returns whether a node shows the finalized block of a slot at this height. */
  public boolean isAtHeight(long slot, long height) {
    return rpc
        .askEach(
            List.of(
                Rpc.Call.of(
                    "getBlock",
                    slot,
                    Map.of(
                        "transactionDetails",
                        "none",
                        "rewards",
                        false,
                        "maxSupportedTransactionVersion",
                        0))))
        .stream()
        .anyMatch(replies -> replies.get(0).at("/result/blockHeight").asLong(-1) == height);
  }

  /** Runs a transaction whose signatures are blank. */
  public JsonNode simulate(ByteString transaction) {
    JsonNode result =
        call(
                "simulateTransaction",
                base64(transaction),
                reading(
                    Map.of("encoding", BASE64, "sigVerify", false, "replaceRecentBlockhash", true)))
            .path("value");
    if (!result.has("err")) {
      throw malformed("the outcome of a simulation");
    }
    return result;
  }

  /** Returns what a node has said against it, which proves nothing. */
  public Optional<String> broadcast(ByteString transaction) {
    return rpc.offer(
        Rpc.Call.of(
            "sendTransaction",
            base64(transaction),
            Map.of("encoding", BASE64, "skipPreflight", true)));
  }

  public static Rpc.Call statusCall(List<String> signatures) {
    return Rpc.Call.of(
        "getSignatureStatuses", signatures, Map.of("searchTransactionHistory", true));
  }

  /** Returns those that a node has found, by signature. */
  public Map<String, Status> statuses(List<String> signatures) {
    Map<String, Status> found = new HashMap<>();
    for (int from = 0; from < signatures.size(); from += MOST_STATUSES) {
      List<String> some =
          signatures.subList(from, Math.min(signatures.size(), from + MOST_STATUSES));
      JsonNode values = rpc.call(statusCall(some)).path("value");
      for (int i = 0; i < some.size(); i++) {
        String signature = some.get(i);
        status(values.path(i)).ifPresent(status -> found.put(signature, status));
      }
    }
    return found;
  }

  public static Optional<Status> status(JsonNode json) {
    return json.has("err")
        ? Optional.of(
            new Status(
                number(json.path("slot")),
                json.path("confirmationStatus").asText(),
                json.path("err")))
        : Optional.empty();
  }

  public Optional<JsonNode> transaction(String signature) {
    return Optional.of(
            call(
                "getTransaction",
                signature,
                Map.of(
                    "encoding",
                    "json",
                    "commitment",
                    CONFIRMED,
                    "maxSupportedTransactionVersion",
                    0)))
        .filter(found -> found.path("meta").isObject());
  }
}
