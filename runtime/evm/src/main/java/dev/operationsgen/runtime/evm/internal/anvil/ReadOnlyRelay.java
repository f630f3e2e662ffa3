package dev.operationsgen.runtime.evm.internal.anvil;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

/**
 * Stands between a fork and its chain. It passes on questions and nothing else, and keeps the
 * node's URL, with any credential in it, off anvil's command line.
 */
final class ReadOnlyRelay implements AutoCloseable {
  private static final Pattern QUESTION =
      Pattern.compile(
          "eth_get(?!Filter)\\w+|net_version"
              + "|eth_(chainId|blockNumber|gasPrice|maxPriorityFeePerGas|feeHistory|call|estimateGas)");
  private static final int NO_SUCH_METHOD = -32601;
  private static final int FAILED = -32000;

  private final Node node;
  private final HttpServer server;
  private final String path = "/" + UUID.randomUUID();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  ReadOnlyRelay(Node node) throws IOException {
    this.node = node;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext(path, this::serve);
    server.setExecutor(threads);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      JsonNode request = StoredValues.MAPPER.readTree(exchange.getRequestBody());
      byte[] body =
          StoredValues.MAPPER.writeValueAsBytes(
              request.isArray()
                  ? StoredValues.items(request).map(this::answer).toList()
                  : answer(request));
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      // On a connection that stays open, this server holds each body back for 40 ms.
      exchange.getResponseHeaders().set("Connection", "close");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private JsonNode answer(JsonNode request) {
    ObjectNode reply = StoredValues.MAPPER.createObjectNode().put("jsonrpc", "2.0");
    reply.set("id", request.path("id"));
    String method = request.path("method").asText();
    if (!QUESTION.matcher(method).matches()) {
      reply.putObject("error").put("code", NO_SUCH_METHOD).put("message", "a fork only reads");
      return reply;
    }
    try {
      Object[] params = StoredValues.items(request.path("params")).toArray();
      reply.set("result", node.ask(Eth.other(method, params)).get());
    } catch (NodeError | RpcException e) {
      ObjectNode error = reply.putObject("error").put("code", FAILED);
      error.put("message", e.getMessage());
      if (e instanceof NodeError refusal) {
        refusal.revertData().ifPresent(data -> error.put("data", data.toHex()));
      }
    }
    return reply;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
