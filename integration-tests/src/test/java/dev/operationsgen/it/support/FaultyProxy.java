package dev.operationsgen.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback proxy in front of anvil that injects faults. */
public final class FaultyProxy implements AutoCloseable {
  /** Decides the fate of each request. */
  public interface Rule {
    Reply apply(Call call) throws Exception;
  }

  /** An HTTP reply; status 0 drops the connection. */
  public record Reply(int status, String body) {
    public static final Reply DROP = new Reply(0, "");
  }

  /** One JSON-RPC request. */
  public record Call(JsonNode json, String target, HttpExchange exchange) {
    public boolean is(String method) {
      return json.path("method").asText().equals(method);
    }

    public JsonNode param(int index) {
      return json.path("params").path(index);
    }

    public Reply forward() throws IOException {
      java.net.URLConnection connection = URI.create(target).toURL().openConnection();
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.getOutputStream().write(json.toString().getBytes(UTF_8));
      try (InputStream in = connection.getInputStream()) {
        return new Reply(200, new String(in.readAllBytes(), UTF_8));
      }
    }

    /** Forwards it with another value for one parameter. */
    public Reply forwardWith(int index, String value) throws IOException {
      JsonNode changed = json.deepCopy();
      ArrayNode params = (ArrayNode) changed.path("params");
      params.remove(index);
      params.insert(index, value);
      return new Call(changed, target, exchange).forward();
    }

    public Reply forwardAndDrop() throws IOException {
      forward();
      return Reply.DROP;
    }

    public Reply result(String result) {
      return new Reply(
          200, "{\"jsonrpc\":\"2.0\",\"id\":" + json.get("id") + ",\"result\":" + result + "}");
    }

    public Reply error(int code, String message) {
      return error("{\"code\":" + code + ",\"message\":" + TextNode.valueOf(message) + "}");
    }

    public Reply error(String error) {
      return new Reply(
          200, "{\"jsonrpc\":\"2.0\",\"id\":" + json.get("id") + ",\"error\":" + error + "}");
    }
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> broadcasts = new CopyOnWriteArrayList<>();
  private final AtomicInteger requests = new AtomicInteger();
  private volatile Rule rule = Call::forward;
  private volatile Rule batchRule = this::answerEach;

  public FaultyProxy(String target) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", exchange -> handle(exchange, target));
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public void set(Rule next) {
    rule = next;
  }

  /** Applies a rule to one method, and forwards the rest. */
  public void on(String method, Rule fault) {
    set(call -> call.is(method) ? fault.apply(call) : call.forward());
  }

  /** Applies a rule to the next few requests of one method. */
  public void on(String method, int times, Rule fault) {
    AtomicInteger left = new AtomicInteger(times);
    on(method, call -> left.getAndDecrement() > 0 ? fault.apply(call) : call.forward());
  }

  public void heal() {
    set(Call::forward);
  }

  /** Returns the bytes of every eth_sendRawTransaction that arrived. */
  public List<String> broadcasts() {
    return List.copyOf(broadcasts);
  }

  /** Returns how many HTTP requests have arrived. */
  public int requests() {
    return requests.get();
  }

  /** Decides the fate of each batch as a whole. */
  public void onBatch(Rule next) {
    batchRule = next;
  }

  /** Applies the rule to each call of a batch. One that gets no JSON-RPC reply decides for all. */
  public Reply answerEach(Call batch) throws Exception {
    List<String> bodies = new ArrayList<>();
    for (JsonNode json : batch.json()) {
      Reply reply = answer(new Call(json, batch.target(), batch.exchange()));
      if (reply.status() != 200 || !reply.body().startsWith("{")) {
        return reply;
      }
      bodies.add(reply.body());
    }
    return new Reply(200, bodies.toString());
  }

  private Reply answer(Call call) throws Exception {
    if (call.is("eth_sendRawTransaction")) {
      broadcasts.add(call.param(0).asText());
    }
    return rule.apply(call);
  }

  private void handle(HttpExchange exchange, String target) throws IOException {
    try (exchange) {
      requests.incrementAndGet();
      Call call =
          new Call(
              Project.JSON.readTree(exchange.getRequestBody().readAllBytes()), target, exchange);
      Reply reply = call.json().isArray() ? batchRule.apply(call) : answer(call);
      if (reply.status() != 0) {
        byte[] body = reply.body().getBytes(UTF_8);
        exchange.sendResponseHeaders(reply.status(), body.length);
        exchange.getResponseBody().write(body);
      }
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
