package dev.operationsgen.runtime.evm.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import okhttp3.ConnectionSpec;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSink;

/**
 * JSON-RPC over HTTP. Unlike web3j's {@code HttpService} it never repeats a request unasked, reads
 * the status and {@code Retry-After}, and logs nothing.
 */
public final class HttpTransport implements Transport {
  private static final MediaType JSON = MediaType.get("application/json");

  private final HttpUrl url;
  private final Redactor redactor;
  private final OkHttpClient client;
  private final AtomicLong ids = new AtomicLong();

  public HttpTransport(String url, Duration timeout) {
    HttpUrl parsed = HttpUrl.parse(requireNonNull(url, "the RPC URL is null").strip());
    if (parsed == null) {
      throw new IllegalArgumentException(
          "an RPC URL must be a valid http:// or https:// URL; for another protocol pass a"
              + " Web3jService");
    }
    this.url = parsed;
    this.redactor = new Redactor(parsed);
    this.client =
        new OkHttpClient.Builder()
            // Leaving TLS out where it is not used spares a short program loading the trust store.
            .connectionSpecs(
                List.of(parsed.isHttps() ? ConnectionSpec.MODERN_TLS : ConnectionSpec.CLEARTEXT))
            .retryOnConnectionFailure(false)
            .followRedirects(false)
            .callTimeout(timeout)
            .readTimeout(timeout)
            .writeTimeout(timeout)
            .build();
  }

  @Override
  public String label() {
    return Redactor.publicHost(url) + ":" + url.port();
  }

  @Override
  public JsonNode send(String method, List<?> params) throws TransportFailure {
    long id = ids.incrementAndGet();
    ObjectNode request =
        StoredValues.MAPPER
            .createObjectNode()
            .put("jsonrpc", "2.0")
            .put("id", id)
            .put("method", method);
    request.set("params", StoredValues.MAPPER.valueToTree(params));
    Request.Builder post = new Request.Builder().url(url).post(new OneShotBody(request.toString()));
    if (!url.username().isEmpty() || !url.password().isEmpty()) {
      post.header("Authorization", Credentials.basic(url.username(), url.password(), UTF_8));
    }
    try (Response response = client.newCall(post.build()).execute()) {
      return result(response, parse(requireNonNull(response.body()).bytes()), id);
    } catch (IOException e) {
      throw new TransportFailure(
          e.getClass().getSimpleName() + ": " + redactor.redact(String.valueOf(e.getMessage())));
    }
  }

  private JsonNode result(Response response, JsonNode reply, long id) throws TransportFailure {
    JsonNode error = reply.path("error");
    int status = response.code();
    if (error.isObject()) {
      NodeError answer =
          redactor.error(
              error.path("code").asInt(), error.path("message").asText(""), error.path("data"));
      if (response.isSuccessful()
          || status == 400
          || status == 413
          || answer.revertData().isPresent()) {
        throw answer;
      }
      Duration wait = Collections.max(List.of(answer.backOff(), retryAfter(response)));
      throw new TransportFailure("HTTP " + status + ": " + answer.getMessage(), status, wait);
    }
    if (status == 400 || status == 413) {
      throw new NodeError(status, "HTTP " + status, NullNode.getInstance());
    }
    if (!response.isSuccessful()) {
      throw new TransportFailure("HTTP " + status, status, retryAfter(response));
    }
    if (!reply.has("result") || reply.path("id").asLong() != id) {
      throw new TransportFailure("the reply is not the JSON-RPC answer to this request");
    }
    return reply.path("result");
  }

  private static JsonNode parse(byte[] body) {
    try {
      return StoredValues.MAPPER.readTree(body);
    } catch (IOException e) {
      return NullNode.getInstance();
    }
  }

  private static Duration retryAfter(Response response) {
    String seconds = String.valueOf(response.header("Retry-After")).strip();
    Instant date = response.headers().getInstant("Retry-After");
    if (date != null) {
      return Duration.between(Instant.now(), date);
    }
    return Duration.ofSeconds(seconds.matches("\\d{1,9}") ? Long.parseLong(seconds) : 0);
  }

  @Override
  public void close() {
    client.connectionPool().evictAll();
  }

  /** OkHttp repeats a request after some statuses unless its body says that it cannot. */
  private static final class OneShotBody extends RequestBody {
    private final byte[] content;

    OneShotBody(String json) {
      content = json.getBytes(UTF_8);
    }

    @Override
    public MediaType contentType() {
      return JSON;
    }

    @Override
    public long contentLength() {
      return content.length;
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
      sink.write(content);
    }

    @Override
    public boolean isOneShot() {
      return true;
    }
  }
}
