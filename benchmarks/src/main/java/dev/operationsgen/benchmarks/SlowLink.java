package dev.operationsgen.benchmarks;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLConnection;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback proxy that delays every HTTP request, and counts them. */
final class SlowLink implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicInteger requests = new AtomicInteger();

  SlowLink(String target, Duration latency) throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
    server.setExecutor(threads);
    server.createContext("/", exchange -> forward(exchange, target, latency));
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  int requests() {
    return requests.get();
  }

  private void forward(HttpExchange exchange, String target, Duration latency) throws IOException {
    requests.incrementAndGet();
    try (exchange) {
      Thread.sleep(latency.toMillis());
      URLConnection node = URI.create(target).toURL().openConnection();
      node.setDoOutput(true);
      node.setRequestProperty("Content-Type", "application/json");
      node.getOutputStream().write(exchange.getRequestBody().readAllBytes());
      try (InputStream in = node.getInputStream()) {
        byte[] body = in.readAllBytes();
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
