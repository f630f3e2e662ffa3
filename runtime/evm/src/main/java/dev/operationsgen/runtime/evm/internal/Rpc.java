package dev.operationsgen.runtime.evm.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.RpcException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * JSON-RPC to one chain, with retries, and fall-over between nodes that report the same chain id.
 */
public final class Rpc {
  private static final Logger LOG = LoggerFactory.getLogger(Rpc.class);
  private static final int MAX_ATTEMPTS = 12;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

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
      try {
        ids.put(
            transport, Node.quantity(transport.send("eth_chainId", List.of())).longValueExact());
      } catch (TransportFailure | NodeError e) {
        LOG.warn("{} does not answer: {}", transport.label(), e.getMessage());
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
      chainId = askChainId();
    } else {
      chainId = ids.values().iterator().next();
      current.set(this.transports.indexOf(ids.keySet().iterator().next()));
    }
  }

  private long askChainId() {
    try {
      JsonNode id =
          retrying(
              "eth_chainId",
              Deadline.after(PATIENCE),
              8,
              transport -> transport.send("eth_chainId", List.of()));
      verified.add(transports.get(current.get()));
      return Node.quantity(id).longValueExact();
    } catch (NodeError e) {
      throw failed("eth_chainId", e);
    }
  }

  public long chainId() {
    return chainId;
  }

  /**
   * Sends a request that may safely be repeated.
   *
   * @throws NodeError if the node answers with an error that waiting does not cure
   */
  JsonNode call(Deadline deadline, String method, List<?> params) {
    return retrying(method, deadline, MAX_ATTEMPTS, transport -> send(transport, method, params));
  }

  JsonNode call(String method, List<?> params) {
    return call(Deadline.after(PATIENCE), method, params);
  }

  /** Sends a request exactly once. After a failure the next request goes to the next node. */
  JsonNode once(String method, List<?> params) throws TransportFailure {
    return attempt(transport -> send(transport, method, params));
  }

  /** Like {@link #once}, for a caller that only reports a failure. */
  public JsonNode request(String method, List<?> params) {
    try {
      return once(method, params);
    } catch (TransportFailure | NodeError e) {
      throw failed(method, e);
    }
  }

  public static RpcException failed(String method, Exception cause) {
    return new RpcException(method + " failed: " + cause.getMessage(), cause);
  }

  private interface Exchange {
    JsonNode with(Transport transport) throws TransportFailure;
  }

  private JsonNode retrying(String method, Deadline deadline, int maxAttempts, Exchange exchange) {
    for (int attempt = 1; ; attempt++) {
      try {
        return attempt(exchange);
      } catch (NodeError e) {
        if (!isOwnTrouble(e) || attempt >= transports.size()) {
          throw e;
        }
      } catch (TransportFailure e) {
        if (attempt >= (e.isPermanent() ? 0 : maxAttempts - 1) + transports.size()
            || deadline.hasPassed()) {
          throw failed(method, e);
        }
        LOG.debug("{} is tried again after {}", method, e.getMessage());
        deadline.sleep(pauseAfter(attempt, e));
      }
    }
  }

  /** Returns whether an error is the node's own, so that another node may do better. */
  private static boolean isOwnTrouble(NodeError error) {
    return error.isInconclusive() && error.revertData().isEmpty();
  }

  /**
   * Returns the pause before the next request, which with several nodes goes to one that has not
   * asked for any.
   */
  long pauseAfter(int failures, TransportFailure failure) {
    return failures % transports.size() == 0
        ? backOffMillis(failures / transports.size(), failure)
        : 0;
  }

  private static long backOffMillis(int round, TransportFailure failure) {
    long pause = Math.min(2_000, 20L << Math.min(round, 10));
    return Math.max(
        failure.retryAfter().toMillis(),
        ThreadLocalRandom.current().nextLong(pause / 2, pause + 1));
  }

  private JsonNode attempt(Exchange exchange) throws TransportFailure {
    if (closed) {
      throw new IllegalStateException("the chain is closed");
    }
    int index = current.get();
    Transport transport = transports.get(index);
    try {
      try {
        return exchange.with(transport);
      } catch (NodeError e) {
        if (e.isPassing()) {
          throw new TransportFailure(String.valueOf(e.getMessage()), 0, e.backOff());
        }
        if (isOwnTrouble(e)) {
          current.compareAndSet(index, (index + 1) % transports.size());
        }
        throw e;
      }
    } catch (TransportFailure e) {
      current.compareAndSet(index, (index + 1) % transports.size());
      throw e.from(transport.label());
    }
  }

  private JsonNode send(Transport transport, String method, List<?> params)
      throws TransportFailure {
    if (!verified.contains(transport)) {
      BigInteger id = Node.quantity(transport.send("eth_chainId", List.of()));
      if (!id.equals(BigInteger.valueOf(chainId))) {
        throw new TransportFailure("it has chain id " + id + ", not " + chainId);
      }
      verified.add(transport);
    }
    return transport.send(method, params);
  }

  public void close() {
    closed = true;
    transports.forEach(Transport::close);
  }
}
