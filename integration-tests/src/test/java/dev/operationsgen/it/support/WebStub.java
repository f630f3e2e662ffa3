package dev.operationsgen.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A loopback server that stands in for a web service, and keeps its requests. */
public final class WebStub implements AutoCloseable {
  /** The path has its query. */
  public record Request(
      String method, String path, String authorization, String contentType, String body) {
    public JsonNode json() {
      return assertDoesNotThrow(() -> Project.JSON.readTree(body));
    }

    /** Returns the fields of its query and its form. */
    public Map<String, String> fields() {
      return Stream.of((path.replaceFirst("^[^?]*\\??", "") + "&" + body).split("&", -1))
          .filter(pair -> pair.contains("="))
          .map(pair -> pair.split("=", 2))
          .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    }
  }

  public interface Rule {
    FaultyProxy.Reply apply(Request request) throws Exception;
  }

  public final List<Request> requests = new CopyOnWriteArrayList<>();
  private final HttpServer server;
  private volatile Rule rule;

  public WebStub(Rule first) throws IOException {
    rule = first;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public static FaultyProxy.Reply reply(int status, String body) {
    return new FaultyProxy.Reply(status, body.replace('\'', '"'));
  }

  public void set(Rule next) {
    rule = next;
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public List<Request> posts() {
    return requests.stream().filter(request -> request.method().equals("POST")).toList();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Request request =
          new Request(
              exchange.getRequestMethod(),
              exchange.getRequestURI().toString(),
              exchange.getRequestHeaders().getFirst("Authorization"),
              exchange.getRequestHeaders().getFirst("Content-Type"),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      requests.add(request);
      FaultyProxy.Reply reply = rule.apply(request);
      byte[] body = reply.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
