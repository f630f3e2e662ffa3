package dev.operationsgen.runtime.evm.internal.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.internal.UrlSecrets;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import okhttp3.ConnectionPool;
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
            // Node.js servers close an idle connection after 5 seconds, and nothing here retries.
            .connectionPool(new ConnectionPool(5, 3, TimeUnit.SECONDS))
            .retryOnConnectionFailure(false)
            .followRedirects(false)
            .callTimeout(timeout)
            .readTimeout(timeout)
            .writeTimeout(timeout)
            .build();
  }

  @Override
  public String label() {
    return UrlSecrets.publicHost(url.host()) + ":" + url.port();
  }

  @Override
  public Reply send(Call call) {
    long id = ids.incrementAndGet();
    try {
      Posted posted = post(json(call, id));
      return reply(posted.body(), id, posted.status());
    } catch (TransportFailure e) {
      return new Reply.None(e);
    }
  }

  @Override
  public List<Reply> sendAll(List<Call> calls) throws TransportFailure {
    long first = ids.getAndAdd(calls.size()) + 1;
    ArrayNode batch = StoredValues.MAPPER.createArrayNode();
    calls.forEach(call -> batch.add(json(call, first + batch.size())));
    Posted posted = post(batch);
    if (!posted.body().isArray()) {
      Reply whole = reply(posted.body(), -1, posted.status());
      throw whole instanceof Reply.Refusal refusal
          ? TransportFailure.of(refusal.error())
          : ((Reply.None) whole).failure();
    }
    Map<Long, JsonNode> byId = new HashMap<>();
    posted.body().forEach(each -> byId.put(each.path("id").asLong(-1), each));
    return LongStream.range(first, first + calls.size())
        .mapToObj(
            id ->
                byId.containsKey(id)
                    ? reply(byId.get(id), id, posted.status())
                    : new Reply.None(TransportFailure.leftOut()))
        .toList();
  }

  private static ObjectNode json(Call call, long id) {
    return StoredValues.MAPPER
        .createObjectNode()
        .put("jsonrpc", "2.0")
        .put("id", id)
        .put("method", call.method())
        .set("params", StoredValues.MAPPER.valueToTree(call.params()));
  }

  private record Posted(JsonNode body, NodeError.Status status) {}

  private Posted post(JsonNode body) throws TransportFailure {
    Request.Builder post = new Request.Builder().url(url).post(new OneShotBody(body.toString()));
    if (!url.username().isEmpty() || !url.password().isEmpty()) {
      post.header("Authorization", Credentials.basic(url.username(), url.password(), UTF_8));
    }
    try (Response response = client.newCall(post.build()).execute()) {
      return new Posted(
          parse(requireNonNull(response.body()).bytes()),
          new NodeError.Status(response.code(), retryAfter(response)));
    } catch (IOException e) {
      throw new TransportFailure(
          e.getClass().getSimpleName() + ": " + redactor.redact(String.valueOf(e.getMessage())));
    }
  }

  private Reply reply(JsonNode json, long id, NodeError.Status status) {
    JsonNode error = json.path("error");
    if (error.isObject()) {
      return new Reply.Refusal(
          redactor.error(
              error.path("code").asInt(),
              error.path("message").asText(""),
              error.path("data"),
              status));
    }
    if (id > 0 && json.has("result") && json.path("id").asLong() == id) {
      return new Reply.Result(json.path("result"));
    }
    if (status.code() == 400 || status.code() == 413) {
      return new Reply.Refusal(NodeError.ofStatus(status.code()));
    }
    return new Reply.None(
        status.code() < 300
            ? new TransportFailure("the reply is not the JSON-RPC answer to this request")
            : TransportFailure.ofStatus(status.code(), status.retryAfter()));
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
