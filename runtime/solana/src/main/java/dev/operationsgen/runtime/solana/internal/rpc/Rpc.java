package dev.operationsgen.runtime.solana.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * JSON-RPC to one cluster, with retries, and fall-over between nodes that report the same genesis.
 */
public final class Rpc {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int MOST_ROUNDS = 10;

  /** The request itself is at fault, so that no other node or later try does better. */
  private static final Set<Integer> FINAL =
      Set.of(-32_700, -32_600, -32_601, -32_602, -32_002, -32_003);

  /** One request. */
  public record Call(String method, List<?> params) {
    public static Call of(String method, Object... params) {
      return new Call(method, List.of(params));
    }

    public ObjectNode toJson(int id) {
      return JsonNodeFactory.instance
          .objectNode()
          .put("jsonrpc", "2.0")
          .put("id", id)
          .put("method", method)
          .set("params", StoredValues.MAPPER.valueToTree(params));
    }
  }

  private final List<Transport> nodes;
  private final Duration patience;
  private final Set<Transport> verified = ConcurrentHashMap.newKeySet();
  private volatile @Nullable String genesis;
  private volatile int current;
  private volatile boolean closed;

  public Rpc(List<Transport> nodes, Duration timeout) {
    this.nodes = List.copyOf(nodes);
    this.patience = timeout.compareTo(PATIENCE) < 0 ? timeout : PATIENCE;
    this.genesis = call(Call.of("getGenesisHash")).asText();
    verified.add(nodes.get(current));
  }

  public String genesis() {
    return requireNonNull(genesis);
  }

  /** Sends a request that is safe to repeat. */
  public JsonNode call(Call call) {
    Deadline deadline = Deadline.after(patience);
    for (int attempt = 1; ; attempt++) {
      int index = current;
      Transport node = nodes.get(index);
      String why;
      try {
        JsonNode reply = verified(node).post(call.toJson(1));
        if (reply.has("result")) {
          return reply.path("result");
        }
        why = wordsOf(node, reply);
        if (FINAL.contains(reply.path("error").path("code").asInt())) {
          throw new SolanaRpcException(call.method() + " failed: " + why);
        }
      } catch (IOException e) {
        why = String.valueOf(e.getMessage());
      }
      current = (index + 1) % nodes.size();
      if (attempt % nodes.size() == 0) {
        if (deadline.hasPassed() || attempt == MOST_ROUNDS * nodes.size()) {
          throw new SolanaRpcException(call.method() + " failed: " + node.label() + ": " + why);
        }
        deadline.sleep(Math.min(2_000, 20L << (attempt / nodes.size())));
      }
    }
  }

  /**
   * Offers a request to every node once, and returns what the last said against it, if none took
   * it.
   */
  public Optional<String> offer(Call call) {
    List<String> refusals = new ArrayList<>();
    for (Transport node : nodes) {
      try {
        JsonNode reply = verified(node).post(call.toJson(1));
        if (!reply.has("result")) {
          refusals.add(wordsOf(node, reply));
        }
      } catch (IOException e) {
        refusals.add(node.label() + ": " + e.getMessage());
      }
    }
    return refusals.size() == nodes.size()
        ? Optional.of(refusals.get(refusals.size() - 1))
        : Optional.empty();
  }

  /**
   * Asks each node some questions in one HTTP request, so that a load balancer has one back end
   * answer them all. Returns the whole replies, in order, of each node that has given all.
   */
  public List<List<JsonNode>> askEach(List<Call> calls) {
    ArrayNode batch = JsonNodeFactory.instance.arrayNode();
    calls.forEach(call -> batch.add(call.toJson(batch.size())));
    List<List<JsonNode>> answers = new ArrayList<>();
    for (Transport node : nodes) {
      try {
        Map<Integer, JsonNode> byId = new HashMap<>();
        verified(node).post(batch).forEach(reply -> byId.put(reply.path("id").asInt(-1), reply));
        List<JsonNode> replies =
            IntStream.range(0, calls.size()).mapToObj(byId::get).filter(Objects::nonNull).toList();
        if (replies.size() == calls.size()) {
          answers.add(replies);
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(Rpc.class)
            .debug("{} does not answer: {}", node.label(), e.getMessage());
      }
    }
    return answers;
  }

  private static String wordsOf(Transport node, JsonNode reply) {
    JsonNode error = reply.path("error");
    return error.isObject()
        ? Printable.shortened(node.redact(error.path("message").asText()), 500)
            + " (code "
            + error.path("code").asInt()
            + ")"
        : "the reply is not the answer to this request";
  }

  private Transport verified(Transport node) throws IOException {
    if (closed) {
      throw new IllegalStateException("the chain is closed");
    }
    if (genesis != null && !verified.contains(node)) {
      if (!node.post(Call.of("getGenesisHash").toJson(1)).path("result").asText().equals(genesis)) {
        throw new IOException("it does not show the genesis of the other nodes");
      }
      verified.add(node);
    }
    return node;
  }

  public void close() {
    closed = true;
  }
}
