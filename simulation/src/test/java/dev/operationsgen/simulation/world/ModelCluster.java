package dev.operationsgen.simulation.world;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.AccountMeta;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.rpc.Transport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * Solana's rules around a model chain: no nonce, bytes that expire, and a node whose "not found"
 * may mean nothing. A slot is a height here.
 */
final class ModelCluster implements Transport {
  private static final int LIFETIME = 150;
  private static final int UNFINALIZED = 32;
  private static final List<Integer> LEAPS =
      List.of(0, 0, 1, LIFETIME - 1, LIFETIME, LIFETIME + 1, 3 * LIFETIME);
  private static final AtomicLong CLUSTERS = new AtomicLong();
  private static final String FAILURE = "{\"InstructionError\": [0, {\"Custom\": 6000}]}";

  private record Signed(ModelChain.Transaction payment, long lastValid) {}

  private record Landed(long slot, boolean succeeded) {}

  private final long id = CLUSTERS.incrementAndGet();
  private final ModelChain chain;
  private final Supplier<Trouble> trouble;
  private final Consumer<String> boundary;
  private final Random random;
  private final Map<String, Signed> pool = new LinkedHashMap<>();
  private final Map<String, Landed> landed = new HashMap<>();
  private long height = 1_000;

  /** A pruned node has either lost its oldest blocks, or some in the middle. */
  private final boolean hasGap;

  ModelCluster(ModelChain chain, Supplier<Trouble> trouble, Consumer<String> boundary, long seed) {
    this.chain = chain;
    this.trouble = trouble;
    this.boundary = boundary;
    this.random = new Random(seed);
    this.hasGap = new SplittableRandom(seed).nextBoolean();
  }

  synchronized void dropPool() {
    pool.clear();
  }

  /** Time passes between runs, before and after the pool is served. */
  synchronized void settle() {
    leap();
    servePool();
    leap();
  }

  private void leap() {
    height += LEAPS.get(random.nextInt(LEAPS.size()));
  }

  private void servePool() {
    if (!chain.isStalled()) {
      pool.forEach(
          (signature, signed) -> {
            if (height <= signed.lastValid() && !landed.containsKey(signature)) {
              landed.put(signature, new Landed(++height, chain.execute(signed.payment())));
            }
          });
      pool.clear();
    }
  }

  @Override
  public String label() {
    return "the model";
  }

  @Override
  public JsonNode post(JsonNode body) throws IOException {
    String method = body.path("method").asText("batch");
    if (method.equals("getGenesisHash")) {
      return reply(body, "\"model\"");
    }
    boundary.accept(method);
    synchronized (this) {
      if (trouble.get() == Trouble.DOWN) {
        throw new IOException("the service is down");
      }
      ArrayNode replies = JsonNodeFactory.instance.arrayNode();
      for (JsonNode request : body.isArray() ? body : List.of(body)) {
        replies.add(reply(request, answer(request.get("method").asText(), request.get("params"))));
      }
      return body.isArray() ? replies : replies.get(0);
    }
  }

  private static JsonNode reply(JsonNode request, Object result) throws IOException {
    return StoredValues.MAPPER.readTree(
        "{\"id\": " + request.get("id") + ", \"result\": " + result + "}");
  }

  private static String at(long slot, Object value) {
    return "{\"context\": {\"slot\": " + slot + "}, \"value\": " + value + "}";
  }

  private Object answer(String method, JsonNode params) throws IOException {
    Trouble now = trouble.get();
    long finalized = height - (chain.isStalled() ? UNFINALIZED : 0);
    return switch (method) {
      case "getSlot" -> height;
      case "getEpochInfo" ->
          "{\"absoluteSlot\": " + finalized + ", \"blockHeight\": " + finalized + "}";
      case "getLatestBlockhash" ->
          at(
              height,
              "{\"blockhash\": \""
                  + SolanaCoin.key(id, height)
                  + "\", \"lastValidBlockHeight\": "
                  + (height + LIFETIME)
                  + "}");
      case "getFirstAvailableBlock" -> now == Trouble.PRUNED && random.nextBoolean() ? height : 0;
      case "minimumLedgerSlot" -> now == Trouble.PRUNED && !hasGap ? height : 0;
      case "getBlocksWithLimit" ->
          LongStream.rangeClosed(
                  params.get(0).asLong() + (now == Trouble.PRUNED && hasGap ? 1 : 0), finalized)
              .limit(params.get(1).asLong())
              .boxed()
              .toList();
      case "getBlock" -> "{\"blockHeight\": " + params.get(0) + "}";
      case "getTransaction" -> "null";
      case "getAccountInfo" -> at(height, account(PublicKey.of(params.get(0).asText())));
      case "simulateTransaction" ->
          at(
              height,
              "{\"err\": "
                  + (now == Trouble.NO_FUNDS
                      ? "\"InsufficientFundsForFee\""
                      : chain.reverts(parse(params).payment()) ? FAILURE : null)
                  + "}");
      case "sendTransaction" -> take(parse(params), now);
      case "getSignatureStatuses" -> statuses(params.get(0), now);
      default -> throw new IllegalArgumentException(method);
    };
  }

  private String account(PublicKey address) {
    byte[] price =
        ByteBuffer.allocate(Long.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(chain.nextPrice())
            .array();
    return "{\"owner\": \"%s\", \"executable\": true, \"data\": [\"%s\"]}"
        .formatted(
            SolanaCoin.key(SolanaCoin.numberAt(0, address), 0),
            Base64.getEncoder().encodeToString(price));
  }

  private String take(Signed signed, Trouble now) throws IOException {
    boolean isLost =
        now == Trouble.LOSES_REQUESTS || (now == Trouble.REFUSES_SOME && random.nextBoolean());
    if (!isLost) {
      pool.putIfAbsent(signed.payment().hash(), signed);
    }
    servePool();
    if (now != Trouble.NONE || chain.isStalled()) {
      leap();
    }
    if (isLost || now == Trouble.LOSES_REPLIES || now == Trouble.LIES || now == Trouble.FORWARDS) {
      throw new IOException("Blockhash not found");
    }
    return '"' + signed.payment().hash() + '"';
  }

  private String statuses(JsonNode signatures, Trouble now) throws IOException {
    if (now == Trouble.LOSES_REPLIES) {
      throw new IOException("the service is down");
    }
    long seen = height - (now == Trouble.LAGS ? LEAPS.get(random.nextInt(LEAPS.size())) + 1 : 0);
    return at(
        seen,
        signatures
            .valueStream()
            .map(signature -> landed.get(signature.asText()))
            .map(
                found ->
                    found == null
                            || found.slot() > seen
                            || (now == Trouble.PRUNED && found.slot() < height)
                        ? "null"
                        : "{\"slot\": "
                            + found.slot()
                            + ", \"confirmationStatus\": \"finalized\", \"err\": "
                            + (found.succeeded() ? null : FAILURE)
                            + "}")
            .toList());
  }

  /**
   * Reads a legacy transaction with one signer, whose last instruction has one account and 9 bytes.
   */
  private static Signed parse(JsonNode params) {
    ByteString bytes = ByteString.of(Base64.getDecoder().decode(params.get(0).asText()));
    byte[] raw = bytes.toByteArray();
    IntFunction<PublicKey> key =
        index -> PublicKey.of(bytes.slice(69 + 32 * index, 101 + 32 * index));
    int last = raw.length - 13;
    Instruction instruction =
        new Instruction(
            key.apply(raw[last]),
            List.of(AccountMeta.writable(key.apply(raw[last + 2]))),
            bytes.slice(last + 4, raw.length));
    return new Signed(
        SolanaCoin.payment(Base58.encode(bytes.slice(1, 65).toByteArray()), instruction),
        SolanaCoin.numberAt(1, key.apply(raw[68])) + LIFETIME);
  }
}
