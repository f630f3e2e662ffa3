package dev.operationsgen.runtime.evm.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.internal.rpc.Redactor;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import okhttp3.ConnectionPool;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** An HTTP API whose requests are all safe to repeat. Its key reaches no message. */
public final class WebService {
  private static final int ATTEMPTS = 5;
  private static final Duration TIMEOUT = Duration.ofSeconds(90);
  private static final long LONGEST_REPLY = 64L << 20;

  /** The body is missing unless it is JSON. */
  public record Reply(int status, JsonNode body) {
    public boolean isOk() {
      return status / 100 == 2;
    }
  }

  private final String name;
  private final HttpUrl base;
  private final String secret;
  private final boolean isBearer;
  private final OkHttpClient client =
      new OkHttpClient.Builder()
          // A redirect would take the key to another host.
          .followRedirects(false)
          .callTimeout(TIMEOUT)
          .readTimeout(TIMEOUT)
          .connectionPool(new ConnectionPool(0, 1, TimeUnit.SECONDS))
          .build();

  /**
   * Takes an empty secret where there is none.
   *
   * @param isBearer whether the secret is sent as a bearer token; if not, the caller sends it
   */
  public WebService(String name, String url, String secret, boolean isBearer) {
    HttpUrl parsed = HttpUrl.parse(url.strip());
    if (parsed == null) {
      throw new IllegalArgumentException(
          "the URL of " + name + " must be a valid http:// or https:// URL");
    } else if (!secret.matches("\\p{Graph}*")) {
      throw new IllegalArgumentException(
          "the API key of " + name + " has characters that no key has");
    }
    this.name = name;
    this.base = parsed;
    this.secret = secret;
    this.isBearer = isBearer && !secret.isEmpty();
  }

  public Reply get(String path, Map<String, String> query) {
    return send(request(path, query));
  }

  public Reply post(String path, JsonNode body) {
    return send(
        request(path, Map.of())
            .post(
                RequestBody.create(
                    body.toString().getBytes(UTF_8), MediaType.get("application/json"))));
  }

  public Reply postForm(Map<String, String> query, Map<String, String> fields) {
    FormBody.Builder form = new FormBody.Builder(UTF_8);
    fields.forEach(form::add);
    return send(request("", query).post(form.build()));
  }

  private Request.Builder request(String path, Map<String, String> query) {
    HttpUrl.Builder url =
        path.isEmpty() ? base.newBuilder() : base.newBuilder().addPathSegments(path);
    new TreeMap<>(query).forEach(url::setQueryParameter);
    Request.Builder request =
        new Request.Builder().url(url.build()).header("Accept", "application/json");
    return isBearer ? request.header("Authorization", "Bearer " + secret) : request;
  }

  private Reply send(Request.Builder request) {
    for (int attempt = 1; ; attempt++) {
      try (Response response = client.newCall(request.build()).execute()) {
        if (attempt == ATTEMPTS || (response.code() != 429 && response.code() < 500)) {
          return new Reply(response.code(), parse(response.peekBody(LONGEST_REPLY).bytes()));
        }
      } catch (IOException e) {
        throw failure("did not answer", e.getClass().getSimpleName() + ": " + e.getMessage());
      }
      pause(Duration.ofMillis(250L << attempt));
    }
  }

  private static JsonNode parse(byte[] body) {
    try {
      return StoredValues.MAPPER.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  public void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OperationException("the wait for " + name + " was interrupted", e);
    }
  }

  public OperationException refusal(String what, Reply reply) {
    return failure(
        what, "HTTP " + reply.status() + " " + (reply.body().isMissingNode() ? "" : reply.body()));
  }

  /** The service's words may echo the request. */
  public OperationException failure(String what, String itsWords) {
    String words = Redactor.of(base.toString()).redact(itsWords);
    if (!secret.isEmpty()) {
      words = words.replace(secret, "***").replace(URLEncoder.encode(secret, UTF_8), "***");
    }
    return new OperationException(
        name + " " + what + ": " + Printable.shortened(words.strip(), 600));
  }
}
