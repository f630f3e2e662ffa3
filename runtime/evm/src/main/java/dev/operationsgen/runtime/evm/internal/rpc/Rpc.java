package dev.operationsgen.runtime.evm.internal.rpc;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.internal.Deadline;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * JSON-RPC to one chain, with retries, and fall-over between nodes that report the same chain id.
 */
public final class Rpc {
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final Logger LOG = LoggerFactory.getLogger(Rpc.class);
  private static final int MAX_ATTEMPTS = 12;
  private static final Call CHAIN_ID = new Call("eth_chainId", List.of());

  private final List<Transport> transports;
  private final Set<Transport> verified = ConcurrentHashMap.newKeySet();
  private final AtomicInteger current = new AtomicInteger();
  private final long chainId;
  private volatile boolean closed;

  /** Asks every node for its chain id. One that is down now is asked before its first use. */
  public Rpc(List<Transport> transports) {
    this.transports = List.copyOf(transports);
    Map<Transport, Long> ids = new LinkedHashMap<>();
    for (Transport transport : transports.size() > 1 ? transports : List.<Transport>of()) {
      Reply reply = transport.send(CHAIN_ID);
      if (reply instanceof Reply.Result id) {
        ids.put(transport, Json.number(id.json()));
      } else {
        LOG.warn("{} does not answer: {}", transport.label(), problem(reply).getMessage());
      }
    }
    if (Set.copyOf(ids.values()).size() > 1) {
      throw new RpcException(
          "the RPC URLs lead to different chains: "
              + ids.entrySet().stream()
                  .map(id -> id.getKey().label() + " has chain id " + id.getValue())
                  .collect(joining(", ")),
          null);
    }
    verified.addAll(ids.keySet());
    if (ids.isEmpty()) {
      Reply id = retrying(CHAIN_ID, Deadline.after(PATIENCE), 8, node -> node.send(CHAIN_ID));
      chainId = Json.number(resultOf(CHAIN_ID, id));
      verified.add(this.transports.get(current.get()));
    } else {
      chainId = ids.values().iterator().next();
      current.set(this.transports.indexOf(ids.keySet().iterator().next()));
    }
  }

  public long chainId() {
    return chainId;
  }

  /**
   * Sends a request that may safely be repeated, until it has a reply that waiting cannot better.
   */
  Reply call(Deadline deadline, Call call) {
    return retrying(call, deadline, MAX_ATTEMPTS, transport -> send(transport, call));
  }

  /** Sends a request exactly once. After a failure the next request goes to the next node. */
  Reply once(Call call) {
    return attempt(call, transport -> send(transport, call));
  }

  /** Like {@link #once}, for a caller that only reports a failure. */
  public JsonNode request(String method, List<?> params) {
    Call call = new Call(method, params, true);
    return resultOf(call, once(call));
  }

  /** Sends a batch exactly once. */
  List<Reply> onceAll(List<Call> calls) throws TransportFailure {
    int index = currentIndex();
    Transport transport = transports.get(index);
    try {
      verify(transport);
      List<Reply> replies = transport.sendAll(calls);
      if (IntStream.range(0, calls.size())
          .anyMatch(i -> isOwnTrouble(calls.get(i), replies.get(i)))) {
        moveOn(index);
      }
      return replies;
    } catch (TransportFailure e) {
      moveOn(index);
      throw e.from(transport.label());
    }
  }

  private static JsonNode resultOf(Call call, Reply reply) {
    if (reply instanceof Reply.Result result) {
      return result.json();
    }
    throw failed(call.method(), problem(reply));
  }

  static Exception problem(Reply reply) {
    return reply instanceof Reply.Refusal refusal
        ? refusal.error()
        : ((Reply.None) reply).failure();
  }

  public static RpcException failed(String method, Exception cause) {
    return new RpcException(method + " failed: " + cause.getMessage(), cause);
  }

  private Reply retrying(
      Call call, Deadline deadline, int maxAttempts, Function<Transport, Reply> exchange) {
    for (int attempt = 1; ; attempt++) {
      Reply reply = attempt(call, exchange);
      if (!isOwnTrouble(call, reply)) {
        return reply;
      }
      TransportFailure failure = asFailure(reply);
      if (attempt >= (failure.isPermanent() ? 0 : maxAttempts - 1) + transports.size()
          || (deadline.hasPassed() && attempt >= transports.size())) {
        return failure.isPermanent() ? reply : new Reply.None(failure);
      }
      LOG.debug("{} is tried again after {}", call.method(), failure.getMessage());
      deadline.sleep(pauseAfter(attempt, reply));
    }
  }

  /** Returns whether another node, or the same one later, may do better. */
  static boolean isOwnTrouble(Call call, Reply reply) {
    return reply instanceof Reply.Refusal refusal
        ? refusal.error().isPassing()
            || !(refusal.error().isAnswer()
                || (call.isOptional() && !refusal.error().means(Meaning.CUT_OFF)))
        : reply instanceof Reply.None;
  }

  static TransportFailure asFailure(Reply reply) {
    return reply instanceof Reply.Refusal refusal
        ? TransportFailure.of(refusal.error())
        : ((Reply.None) reply).failure();
  }

  /**
   * Returns the pause before the next request, which with several nodes goes to one that has not
   * asked for any.
   */
  public long pauseAfter(int failures, Reply last) {
    if (failures % transports.size() != 0) {
      return 0;
    }
    long pause = Math.min(2_000, 20L << Math.min(failures / transports.size(), 10));
    return Math.max(
        asFailure(last).retryAfter().toMillis(),
        ThreadLocalRandom.current().nextLong(pause / 2, pause + 1));
  }

  private Reply attempt(Call call, Function<Transport, Reply> exchange) {
    int index = currentIndex();
    Transport transport = transports.get(index);
    Reply reply = exchange.apply(transport);
    if (isOwnTrouble(call, reply)) {
      moveOn(index);
    }
    return reply instanceof Reply.None none
        ? new Reply.None(none.failure().from(transport.label()))
        : reply;
  }

  private int currentIndex() {
    if (closed) {
      throw new IllegalStateException("the chain is closed");
    }
    return current.get();
  }

  private void moveOn(int from) {
    current.compareAndSet(from, (from + 1) % transports.size());
  }

  private Reply send(Transport transport, Call call) {
    try {
      verify(transport);
      return transport.send(call);
    } catch (TransportFailure e) {
      return new Reply.None(e);
    }
  }

  private void verify(Transport transport) throws TransportFailure {
    if (verified.contains(transport)) {
      return;
    }
    Reply reply = transport.send(CHAIN_ID);
    if (!(reply instanceof Reply.Result id)) {
      throw new TransportFailure(String.valueOf(problem(reply).getMessage()));
    }
    if (Json.number(id.json()) != chainId) {
      throw new TransportFailure("it has chain id " + Json.number(id.json()) + ", not " + chainId);
    }
    verified.add(transport);
  }

  public boolean isClosed() {
    return closed;
  }

  public void close() {
    closed = true;
    transports.forEach(Transport::close);
  }
}
